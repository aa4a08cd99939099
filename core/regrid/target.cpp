#include "core/regrid/target.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

/// The first, among those that differ only by their projections' distortion.
const Lattice* finestLattice(const std::vector<StackPtr>& sources) {
    const Lattice* finest = nullptr;
    for (const StackPtr& source : sources) {
        if (finest == nullptr || groundCellKm(source->lattice()) < 0.99 * groundCellKm(*finest))
            finest = &source->lattice();
    }
    return finest;
}

/// One system has many spellings, so it is known by what it does to the lattice's coordinates.
bool isSystemOf(const Lattice& lattice, const Projection& projection) {
    if (projection.definition() == lattice.projection->definition())
        return true;
    constexpr std::array<Point, 3> probes{{{0.1, 0.1}, {0.9, 0.3}, {0.3, 0.9}}};
    return std::all_of(probes.begin(), probes.end(), [&](Point probe) {
        const Point before{probe.x * lattice.columns, probe.y * lattice.rows};
        std::vector<Point> point(1, lattice.coordinatesAt(before));
        reproject(point, *lattice.projection, projection);
        const Point after = lattice.positionOf(point.front());
        return std::hypot(after.x - before.x, after.y - before.y) < 1e-3;
    });
}

void checkSettings(const TargetSettings& settings, bool hasSource) {
    if (settings.reference && (settings.crs || settings.cellSize))
        throw InputError(text("REFERENCE already sets the CRS and the cell size. Leave either it or ",
                              settings.crs ? "CRS" : "CELL_SIZE", " empty."));
    if (settings.cellSize && !(*settings.cellSize > 0 && std::isfinite(*settings.cellSize)))
        throw InputError(text("CELL_SIZE is ", *settings.cellSize, ". Give a size above zero, or leave it empty."));
    const bool hasSystem = settings.crs || settings.extentCrs || settings.mask;
    const bool complete = hasSystem && settings.cellSize && (settings.extent || settings.mask);
    if (!hasSource && !settings.reference && !complete)
        throw InputError("There is no source grid to take the map's cells from. Give a REFERENCE raster, or CRS, "
                         "CELL_SIZE and either EXTENT or MASK.");
}

/// The size in another system of the source's cells at its centre, to two digits.
double matchingCellSize(const Lattice& source, const ProjectionPtr& projection) {
    std::vector<Point> centre(1, source.centre());
    reproject(centre, *source.projection, *projection);
    const double trial = projection->isGeographic() ? 0.01 : 1000;
    const Lattice sample{projection, {centre[0].x, trial, 0, centre[0].y, 0, -trial}, 1, 1};
    const double size = trial * groundCellKm(source) / groundCellKm(sample);
    if (!std::isnormal(size))
        throw InputError(text("CRS cannot show the centre of the source grid, which covers ", describeArea(source),
                              ". Choose a CRS made for that area, or give EXTENT and CELL_SIZE."));
    const double digit = std::pow(10.0, std::floor(std::log10(size)) - 1);
    return std::round(size / digit) * digit;
}

ProjectionPtr chosenSystem(const TargetSettings& settings, const Lattice* finest) {
    if (settings.reference)
        return settings.reference->projection;
    if (settings.crs)
        return settings.crs;
    if (finest != nullptr)
        return finest->projection;
    return settings.extentCrs || !settings.mask ? settings.extentCrs : settings.mask->projection;
}

/// Empty where the user chose none.
std::optional<Box> chosenArea(const TargetSettings& settings, const ProjectionPtr& projection) {
    if (settings.extent) {
        const Lattice extent = latticeOver(*settings.extent, settings.extentCrs ? settings.extentCrs : projection);
        const bool pastAPole = std::max(std::abs(settings.extent->south), std::abs(settings.extent->north)) > 100;
        if (extent.projection->isGeographic() && pastAPole)
            throw InputError("EXTENT is read in degrees, but its latitudes lie past a pole. Write it as "
                             "xmin,xmax,ymin,ymax, followed by its CRS in brackets, such as [EPSG:5070].");
        return boundsIn(extent, *projection);
    }
    if (settings.mask) {
        std::vector<Point> points = settings.mask->outlinePoints();
        reproject(points, *settings.mask->projection, *projection);
        return boundsOf(points, *projection);
    }
    return std::nullopt;
}

/// The lattice whose cell borders the target's follow.
Lattice chosenCells(const TargetSettings& settings, const Lattice* finest, const ProjectionPtr& projection,
                    const Box& area) {
    if (settings.reference)
        return *settings.reference;
    const bool ownSystem = finest != nullptr && isSystemOf(*finest, *projection);
    if (ownSystem && !settings.cellSize)
        return {projection, finest->affine, finest->columns, finest->rows};
    const double size = settings.cellSize ? *settings.cellSize : matchingCellSize(*finest, projection);
    Point corner;
    if (settings.extent && settings.cellSize) {
        corner = {area.west, area.north};
    } else if (ownSystem) {
        const Box own = boundsIn(*finest, *finest->projection);
        corner = {own.west, own.north};
    }
    return {projection, {corner.x, size, 0, corner.y, 0, -size}, 0, 0};
}

/// The whole cells that cover an area, as a box of positions. On a geographic lattice, `cells` is moved to the
/// area's turn of the globe.
Box coveringCells(Lattice& cells, const Box& area) {
    if (cells.projection->isGeographic() && cells.columns > 0)
        cells.affine[0] += 360 * std::round((area.centre().x - cells.centre().x) / 360);
    Box positions;
    for (const double x : {area.west, area.east}) {
        for (const double y : {area.south, area.north})
            positions.include(cells.unwrappedPositionOf({x, y}));
    }
    constexpr double slack = 1e-3; // Rounded coordinates must not add a row or a column.
    const double west = std::floor(positions.west + slack);
    const double south = std::floor(positions.south + slack);
    return {west, south, std::max(west + 1, std::ceil(positions.east - slack)),
            std::max(south + 1, std::ceil(positions.north - slack))};
}

Box withinReference(Box positions, const Lattice& reference) {
    const bool circlesTheGlobe =
        reference.projection->isGeographic() && std::abs(reference.affine[1]) * (reference.columns + 0.5) > 360;
    if (!circlesTheGlobe) {
        positions.west = std::max(positions.west, 0.0);
        positions.east = std::min<double>(positions.east, reference.columns);
    }
    positions.south = std::max(positions.south, 0.0);
    positions.north = std::min<double>(positions.north, reference.rows);
    if (positions.width() <= 0 || positions.height() <= 0)
        throw InputError(text("EXTENT or MASK lies outside REFERENCE, which covers ", describeArea(reference),
                              ". Check their CRS, or leave one of them empty."));
    return positions;
}

std::string unitOf(const Lattice& lattice) {
    return lattice.projection->isGeographic() ? "degrees" : "map units (usually metres)";
}

/// A cell size in the wrong unit is off by a factor of a hundred or more.
void checkSize(const Lattice& lattice, const Box& positions, const TargetSettings& settings, const Lattice* finest) {
    const double cells = positions.width() * positions.height();
    const double size = std::hypot(lattice.affine[1], lattice.affine[4]);
    const bool geographic = lattice.projection->isGeographic();
    const bool tiny = settings.cellSize && size < (geographic ? 5e-5 : 5);
    if (!(cells <= (tiny ? 1e7 : limits::mapCells)))
        throw InputError(text("The map would have ", exactText(positions.width()), " × ", exactText(positions.height()),
                              " cells of ", size, " ", unitOf(lattice), ", about ", sizeText(cells * sizeof(float)),
                              " for each day. Check that CELL_SIZE is in that unit, or split the area with EXTENT."));
    if (!settings.cellSize)
        return;
    const Box source = finest != nullptr ? boundsIn(*finest, *lattice.projection) : Box();
    const bool dwarfsTheSource = !source.isEmpty() && size > 1.5 * std::max(source.width(), source.height());
    if ((geographic && size > 360) || (dwarfsTheSource && !settings.extent))
        throw InputError(text("A CELL_SIZE of ", size, " ", unitOf(lattice), " is larger than the whole area. Give it ",
                              "in that unit, or choose a CRS in the unit that you meant."));
}

Lattice chooseLattice(const TargetSettings& settings, const Lattice* finest) {
    const ProjectionPtr projection = chosenSystem(settings, finest);
    const std::optional<Box> chosen = chosenArea(settings, projection);
    const Box area = chosen ? *chosen : boundsIn(settings.reference ? *settings.reference : *finest, *projection);
    if (area.isEmpty())
        throw InputError("The area to map cannot be shown in the map's CRS. Check CRS, and that of EXTENT or MASK.");
    Lattice lattice = chosenCells(settings, finest, projection, area);
    Box positions{0, 0, static_cast<double>(lattice.columns), static_cast<double>(lattice.rows)};
    if (chosen || lattice.columns == 0)
        positions = coveringCells(lattice, area);
    if (settings.reference)
        positions = withinReference(positions, lattice);
    checkSize(lattice, positions, settings, finest);
    const Point corner = lattice.coordinatesAt({positions.west, positions.south});
    lattice.affine[0] = corner.x;
    lattice.affine[3] = corner.y;
    lattice.columns = static_cast<int>(positions.width());
    lattice.rows = static_cast<int>(positions.height());
    return lattice;
}

void requireOverlap(const Lattice& lattice, const std::vector<StackPtr>& sources) {
    const auto overlaps = [&](const StackPtr& source) { return overlap(lattice, source->lattice()); };
    if (!sources.empty() && std::none_of(sources.begin(), sources.end(), overlaps))
        throw InputError(text("The map, which covers ", describeArea(lattice), ", does not overlap the source grids: '",
                              sources.front()->name(), "' covers ", describeArea(sources.front()->lattice()),
                              ". Check REFERENCE, EXTENT or MASK, and its CRS. EXTENT is xmin,xmax,ymin,ymax [CRS]."));
}

void requireMaskedCell(const Target& target) {
    const std::vector<Window> tiles = target.lattice.tiles(stackTileSide);
    if (std::all_of(tiles.begin(), tiles.end(), [&](const Window& tile) { return target.mask.cellsIn(tile).empty(); }))
        throw InputError("No cell of the map has its centre inside MASK. Give a smaller CELL_SIZE, or an EXTENT that "
                         "holds the polygons.");
}

} // namespace

Target chooseTarget(const TargetSettings& settings, const std::vector<StackPtr>& sources, const Task& task) {
    checkSettings(settings, !sources.empty());
    Target target{chooseLattice(settings, finestLattice(sources)), {}};
    const Lattice& lattice = target.lattice;
    requireOverlap(lattice, sources);
    if (settings.mask) {
        target.mask = Mask(*settings.mask, lattice);
        requireMaskedCell(target);
    }
    task.info(text("The map has ", lattice.columns, " × ", lattice.rows, " cells of about ", groundCellKm(lattice),
                   " km, and covers ", describeArea(lattice), "."));
    return target;
}

} // namespace aerofuse
