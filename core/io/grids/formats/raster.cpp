#include "core/base/text.h"
#include "core/io/grids/band_field.h"
#include "core/io/grids/grid_file.h"
#include "core/io/grids/time_text.h"
#include "core/io/tables/number_text.h"

#include <QFileInfo>

#include <algorithm>

namespace aerofuse {
namespace {

/// A GeoTIFF or any other georeferenced raster. Its bands are the dates of one variable, or else variables.
class RasterFile final : public GridFile {
public:
    static bool recognises(const GridCandidate& candidate) {
        const GdalFailures ofAForeignFile;
        return candidate.kind == FileKind::other &&
               GDALIdentifyDriverEx(candidate.path.c_str(), GDAL_OF_RASTER, nullptr, nullptr) != nullptr;
    }

    explicit RasterFile(const GridCandidate& candidate)
        : path_(candidate.path), dataset_(openRaster(path_)), bands_(dataBands(dataset_.get())) {
        for (const int number : bands_) {
            const std::string description = GDALGetDescription(GDALGetRasterBand(dataset_.get(), number));
            times_.push_back(stepInName(description, seriesName(description).empty()));
            names_.push_back(times_.back().isDated() ? seriesName(description) : description);
        }
        const bool oneVariable =
            std::all_of(names_.begin(), names_.end(), [&](const std::string& name) { return name == names_[0]; });
        const bool allDated =
            std::all_of(times_.begin(), times_.end(), [](const TimeStep& time) { return time.isDated(); });
        if (oneVariable && (allDated || names_.size() == 1))
            names_.assign(names_.size(), stackName());
        for (std::size_t band = 0; band < names_.size(); ++band)
            names_[band] = names_[band].empty() ? text("band", band + 1) : names_[band];
        if (!allDated)
            names_ = madeUnique(names_);
    }

    std::vector<std::string> variables() const override {
        std::vector<std::string> distinct;
        std::copy_if(names_.begin(), names_.end(), std::back_inserter(distinct),
                     [&](const std::string& name) { return !containsName(distinct, name); });
        return distinct;
    }

    std::unique_ptr<Field> open(const std::string& variable, const FieldRequest& /*request*/) const override {
        auto field = std::make_unique<BandField>(path_);
        FieldLayout& layout = field->layout;
        layout.lattice = latticeOf(dataset_.get(), {path_});
        layout.unit = metadataItem(dataset_.get(), stackUnitKey);
        layout.statedClock = parseNumber(metadataItem(dataset_.get(), stackUtcOffsetKey), DecimalMark::point);
        layout.localDays = true;
        for (std::size_t band = 0; band < bands_.size(); ++band) {
            if (!sameName(names_[band], variable))
                continue;
            field->addBand(bands_[band], times_[band]);
            if (layout.unit.empty())
                layout.unit = GDALGetRasterUnitType(GDALGetRasterBand(dataset_.get(), bands_[band]));
        }
        return field;
    }

private:
    std::string stackName() const {
        const QFileInfo file(QString::fromStdString(path_));
        for (std::string name :
             {metadataItem(dataset_.get(), stackNameKey), seriesName(file.completeBaseName().toStdString())}) {
            if (!name.empty())
                return name;
        }
        return "grid";
    }

    std::string path_;
    RasterHandle dataset_;
    std::vector<int> bands_;
    std::vector<TimeStep> times_;
    std::vector<std::string> names_;
};

} // namespace

AEROFUSE_GRID_FORMAT(RasterFile, general)

} // namespace aerofuse
