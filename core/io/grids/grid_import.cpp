#include "core/io/grids/grid_import.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/io/grids/day_maker.h"
#include "core/io/grids/mosaic.h"
#include "core/io/raster/gdal_projection.h"
#include "core/io/raster/netcdf_stack.h"
#include "core/io/staging/disk_space.h"
#include "core/regrid/regridding.h"

#include <QRegularExpression>
#include <QTemporaryDir>

namespace aerofuse {
namespace {

class EmptyStack final : public Stack {
public:
    EmptyStack(Lattice lattice, std::string name) : lattice_(std::move(lattice)), name_(std::move(name)) {}

    const std::string& name() const override { return name_; }
    const std::string& unit() const override { return unit_; }
    const Lattice& lattice() const override { return lattice_; }
    std::optional<int> bandOn(Day /*day*/) const override { return 0; }
    std::vector<Day> days() const override { return {}; }
    void read(int /*band*/, const Window& window, double* values) const override {
        std::fill_n(values, window.size(), missing);
    }

private:
    Lattice lattice_;
    std::string name_;
    std::string unit_;
};

/// A stack in a file that lives as long as it does.
struct ScratchStack {
    QTemporaryDir folder;
    StackPtr stack;

    QString path() const {
        if (!folder.isValid())
            throw FileError(text("Cannot make a temporary folder: ", folder.errorString().toStdString(),
                                 ". Set TMPDIR to one that can be written."));
        return folder.filePath("stack.tif");
    }
};

double localOffsetOf(const Lattice& lattice) {
    const ProjectionPtr lonLat = projectionFrom("EPSG:4326");
    const Box box = boundsIn(lattice, *lonLat);
    std::vector<Point> centre(1, lattice.centre());
    lattice.projection->toLonLat(centre);
    return box.width() > 300 || box.isEmpty() ? 0
                                              : solarUtcOffset(std::isnan(centre[0].x) ? box.centre().x : centre[0].x);
}

void writePlan(const GridCollection& grids, const DayPlan& plan, StackHeader header, const Target& target,
               const QString& path, const Task& task) {
    header.lattice = target.lattice;
    StackWriter writer(path, header);
    writeDays(grids.granules, plan, target, writer, task);
    writer.close();
}

/// Splits a source such as NETCDF:"file":variable. Returns nothing for a plain raster.
std::optional<std::pair<QString, std::string>> fileAndVariable(const std::string& source) {
    if (fileKindOf(source) != FileKind::other)
        return std::pair(QString::fromStdString(source), "");
    static const QRegularExpression part(
        R"re(^(?:NETCDF|HDF5|HDF4_EOS:EOS_\w+):(?|"(.+)"|(.+?)):(?:.*[:/])?([^:/]+)$)re",
        QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch parts = part.match(QString::fromStdString(source));
    if (!parts.hasMatch())
        return std::nullopt;
    return std::pair(parts.captured(1), parts.captured(2).toStdString());
}

Lattice ownLattice(const GridCollection& grids) {
    if (grids.granules.front().layout.isSwath())
        throw InputError(text("'", grids.granules.front().layout.file, "' is a swath, which has no cells of its own. ",
                              "Run importgrid on it with REFERENCE or CELL_SIZE, and give the result."));
    return withUsualLongitudes(mosaicOf(grids.granules));
}

} // namespace

StackPtr emptyStackOn(const Lattice& lattice, const std::string& name) {
    return std::make_shared<EmptyStack>(lattice, name);
}

void writeImportedStack(const GridCollection& grids, const DayRequest& days, const Target& target, const QString& path,
                        const Task& task) {
    const DayPlan plan = planDays(grids.granules, days, localOffsetOf(target.lattice), task);
    const StackHeader header{target.lattice, listOf(plan.bands, &PlannedBand::label), grids.name, grids.unit,
                             plan.utcOffset};
    if (!header.bands.front().empty())
        task.info(text("The stack has ", counted(header.bands.size(), "band"), ", from ", header.bands.front(), " to ",
                       header.bands.back(), "."));
    const auto requireRoom = [&](const QString& file, const Target& cells) {
        requireStackRoom({file}, cells, sizeOf(plan.bands), "importgrid's START and END, or its EXTENT", task);
    };
    requireRoom(path, target);
    const bool swath = grids.granules.front().layout.isSwath();
    const Lattice own = swath ? target.lattice : mosaicOf(grids.granules);
    const std::optional<Cell> offset = offsetOn(own, target.lattice);
    const bool wraps = offset && own.projection->isGeographic() &&
                       (offset->column < 0 || offset->column + target.lattice.columns > own.columns);
    if (offset && !wraps) {
        writePlan(grids, plan, header, target, path, task);
        return;
    }
    // Days are made on the files' own cells, so that a maximum is taken before cells are averaged.
    const ScratchStack scratch;
    const Target under{partUnder(own, target.lattice), {}};
    requireRoom(scratch.path(), under);
    writePlan(grids, plan, header, under, scratch.path(), task.part(0.7));
    StackWriter writer(path, header);
    regridStack(*openStack({scratch.path().toStdString()}), target, {}, writer, task.part(0.3));
    writer.close();
}

void reportQuality(const QualityTally& tally, const Task& task) {
    if (tally.rejected > 0)
        task.info(text("The quality flags reject ",
                       100.0 * static_cast<double>(tally.rejected) / static_cast<double>(tally.kept + tally.rejected),
                       "% of the values. A lower QUALITY in importgrid keeps more."));
}

bool isMultidimensional(const RasterSource& source) {
    return fileAndVariable(source.path).has_value();
}

StackPtr openOrImportStack(const RasterSource& source, const Task& task) {
    const auto named = fileAndVariable(source.path);
    if (!named || NetcdfStack::wrote(source.path))
        return openStack(source);
    const GridSelection selection{named->second, {}, {}};
    const GridCollection grids = collectGrids({named->first}, selection, task);
    const auto scratch = std::make_shared<ScratchStack>();
    writeImportedStack(grids, {}, {ownLattice(grids), {}}, scratch->path(), task);
    reportQuality(*selection.field.tally, task);
    // The copy's bands are days and not the file's own steps, so the first band's ranges stand for all.
    RasterSource copy{scratch->path().toStdString(), source.crs};
    if (!source.nodata.empty())
        copy.nodata.push_back({source.nodata.front().ranges});
    scratch->stack = openStack(copy);
    return {scratch, scratch->stack.get()};
}

Lattice openAnyLattice(const RasterSource& source) {
    auto named = fileAndVariable(source.path);
    if (!named || !source.crs.empty() || NetcdfStack::wrote(source.path))
        return openLattice(source);
    FieldRequest anyLayer;
    anyLayer.layer = 1;
    if (named->second.empty())
        named->second = firstVariableOf(named->first.toStdString());
    return ownLattice(collectGrids({named->first}, {named->second, anyLayer, {}}, Task(1)));
}

} // namespace aerofuse
