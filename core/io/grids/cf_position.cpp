#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/text.h"
#include "core/io/grids/cf_coordinates.h"
#include "core/io/grids/mosaic.h"
#include "core/io/raster/gdal_projection.h"
#include "core/io/tables/field_names.h"

#include <algorithm>

namespace aerofuse {
namespace {

struct CoordinatePair {
    const FileArray* across = nullptr;
    const FileArray* down = nullptr;
    MapAxes axes{};

    bool found() const { return across != nullptr && down != nullptr; }
};

CoordinatePair axisCoordinates(const ArrayFile& file, const FileArray& array, AxisRole across, AxisRole down) {
    CoordinatePair pair;
    for (int axis = 0; axis < sizeOf(array.axes()); ++axis) {
        const FileArray* coordinate = coordinateOf(file, array.axes()[axis]);
        const AxisRole role = coordinate != nullptr ? axisRoleOf(*coordinate) : AxisRole::none;
        if (role == across) {
            pair.across = coordinate;
            pair.axes.columns = axis;
        } else if (role == down) {
            pair.down = coordinate;
            pair.axes.rows = axis;
        }
    }
    return pair;
}

CoordinatePair pixelCoordinates(const ArrayFile& file, const FileArray& array) {
    CoordinatePair pair;
    for (const FileArray& other : file.arrays()) {
        const std::vector<FileArray::Axis>& own = other.axes();
        if (own.size() < 2 || !other.isNumeric())
            continue;
        const std::optional<MapAxes> axes = axesNamed(array, own[own.size() - 2].name, own.back().name);
        if (!axes || axes->rows == axes->columns || array.axes()[axes->rows].size != own[own.size() - 2].size ||
            array.axes()[axes->columns].size != own.back().size)
            continue;
        const AxisRole role = axisRoleOf(other);
        const FileArray*& slot = role == AxisRole::longitude ? pair.across : pair.down;
        // A swath may also hold the satellite's or a corrected position, under a longer name.
        if ((role == AxisRole::longitude || role == AxisRole::latitude) &&
            (slot == nullptr || other.name().size() < slot->name().size())) {
            slot = &other;
            pair.axes = *axes;
        }
    }
    return pair;
}

bool setRegularCells(const std::vector<double>& x, const std::vector<double>& y, Lattice& lattice) {
    std::optional<RegularAxis> across = regularAxis(x);
    std::optional<RegularAxis> down = regularAxis(y);
    if (x.size() == 1 && down)
        across = {x[0], std::abs(down->step)};
    if (y.size() == 1 && across)
        down = {y[0], -std::abs(across->step)};
    if (!across || !down)
        return false;
    lattice.affine = {across->first - across->step / 2, across->step, 0, down->first - down->step / 2, 0, down->step};
    return true;
}

/// A float's 49.6 is 49.599998, which would leave cells a little off those of a reference raster.
std::vector<double> tidyDegrees(const FileArray& coordinate) {
    std::vector<double> degrees = coordinate.values();
    for (double& value : degrees) {
        const double typed = std::round(value * 1e4) / 1e4;
        value = static_cast<float>(typed) == value ? typed : value;
    }
    return degrees;
}

void locateInDegrees(const CoordinatePair& pair, ArrayPlan& plan) {
    std::vector<double> lons = tidyDegrees(*pair.across);
    const std::vector<double> lats = tidyDegrees(*pair.down);
    if (!std::all_of(lats.begin(), lats.end(), [](double lat) { return std::abs(lat) < 90.001; }))
        throw InputError(text("'", pair.down->name(),
                              "' does not hold latitudes. Give the file a grid_mapping that names its projection."));
    for (std::size_t i = 1; i < lons.size(); ++i)
        lons[i] -= 360 * std::round((lons[i] - lons[i - 1]) / 360);
    if (setRegularCells(lons, lats, plan.layout.lattice)) {
        plan.layout.lattice.projection = projectionFrom("EPSG:4326");
        return;
    }
    plan.positions = [lons, lats] {
        std::vector<Point> points;
        for (const double lat : lats) {
            for (const double lon : lons)
                points.push_back({lon, lat});
        }
        return points;
    };
}

const FileArray* gridMapping(const ArrayFile& file, const FileArray& array) {
    return file.find(array.words("grid_mapping"));
}

/// A geostationary imager gives scan angles, which its projection scales by the satellite's height.
std::vector<double> inUnitsOfCrs(const ArrayFile& file, const FileArray& array, const FileArray& coordinate) {
    const std::string unit = lowerCase(coordinate.unit());
    const FileArray* mapping = gridMapping(file, array);
    double metres = isListed(unit, "km kilometer kilometers kilometre kilometres") ? 1000 : 1;
    if (startsWith(unit, "rad") && mapping != nullptr)
        metres = mapping->number("perspective_point_height");
    const bool stated = metres != 1 || isListed(unit, "m meter meters metre metres");
    const double factor = stated ? metres / array.crsUnit() : 1;
    std::vector<double> values = coordinate.values();
    for (double& value : values)
        value *= factor;
    return values;
}

bool locateInProjection(const ArrayFile& file, const FileArray& array, ArrayPlan& plan) {
    const CoordinatePair pair = axisCoordinates(file, array, AxisRole::x, AxisRole::y);
    const std::string crs = pair.found() ? array.crs() : "";
    if (crs.empty())
        return false;
    const ProjectionPtr projection = projectionFrom(crs, "'" + array.name() + "'");
    const FileArray* mapping = gridMapping(file, array);
    const std::string kind = mapping != nullptr ? mapping->words("grid_mapping_name") : "";
    if (projection->isGeographic()) {
        // A rotated pole, or a projection that GDAL does not know and reduces to its datum.
        if (!kind.empty() && kind != "latitude_longitude")
            return false;
        locateInDegrees(pair, plan);
        return true;
    }
    if (!setRegularCells(inUnitsOfCrs(file, array, *pair.across), inUnitsOfCrs(file, array, *pair.down),
                         plan.layout.lattice))
        return false;
    plan.layout.lattice.projection = projection;
    plan.layout.observed = kind == "geostationary";
    return true;
}

/// MODIS averages longitudes across the antimeridian, which puts a pixel there near Greenwich. It belongs in line with
/// the two beside it.
void mendStrayLongitudes(std::vector<Point>& points, std::size_t columns) {
    const auto turn = [](double from, double to) { return std::remainder(to - from, 360); };
    for (std::size_t i = 0; columns >= 3 && i < points.size(); ++i) {
        const std::size_t column = i % columns;
        const bool inner = column > 0 && column + 1 < columns;
        const double first = points[column == 0 ? i + 1 : i - 1].x;
        const double second = points[inner ? i + 1 : column == 0 ? i + 2 : i - 2].x;
        if (std::abs(first) > 170 && std::abs(second) > 170 && std::abs(points[i].x) < 130 &&
            std::abs(turn(first, second)) < 10)
            points[i].x = std::remainder(first + turn(first, second) * (inner ? 0.5 : -1), 360);
    }
}

} // namespace

AxisRole axisRoleOf(const FileArray& array) {
    const std::string unit = plainName(array.unit());
    const std::string name = lowerCase(array.name());
    const std::string standard = array.words("standard_name");
    const std::string axis = array.words("axis");
    if (standard == "grid_longitude" || standard == "grid_latitude")
        return standard == "grid_longitude" ? AxisRole::x : AxisRole::y;
    if (isListed(unit, "degreeseast degreeeast degreese degreee") || standard == "longitude" ||
        isListed(name, "lon longitude"))
        return AxisRole::longitude;
    if (isListed(unit, "degreesnorth degreenorth degreesn degreen") || standard == "latitude" ||
        isListed(name, "lat latitude"))
        return AxisRole::latitude;
    if (axis == "X" || startsWith(standard, "projection_x") || isListed(name, "x xdim easting rlon"))
        return AxisRole::x;
    if (axis == "Y" || startsWith(standard, "projection_y") || isListed(name, "y ydim northing rlat"))
        return AxisRole::y;
    return lowerCase(array.unit()).find(" since ") != std::string::npos ? AxisRole::time : AxisRole::none;
}

const FileArray* coordinateOf(const ArrayFile& file, const FileArray::Axis& axis) {
    const FileArray* found = nullptr;
    for (const FileArray& array : file.arrays()) {
        if (array.axes().size() != 1 || array.axes()[0].name != axis.name || array.size() != axis.size ||
            !array.isNumeric())
            continue;
        const AxisRole role = axisRoleOf(array);
        if (array.name() == axis.name && role != AxisRole::none)
            return &array;
        if (role == AxisRole::longitude || role == AxisRole::latitude ||
            (found == nullptr && array.name() == axis.name))
            found = &array;
    }
    return found;
}

std::optional<MapAxes> cfMapAxes(const ArrayFile& file, const FileArray& array) {
    CoordinatePair pair = axisCoordinates(file, array, AxisRole::longitude, AxisRole::latitude);
    if (!pair.found())
        pair = pixelCoordinates(file, array);
    if (!pair.found())
        pair = axisCoordinates(file, array, AxisRole::x, AxisRole::y);
    return pair.found() ? std::optional(pair.axes) : std::nullopt;
}

std::vector<Point> pixelPositions(const FileArray& longitudes, const FileArray& latitudes) {
    const auto firstSlice = [](const FileArray& array) {
        FileArray::Index count(array.axes().size(), 1);
        for (std::size_t axis = count.size() - 2; axis < count.size(); ++axis)
            count[axis] = array.axes()[axis].size;
        return array.firstValues(count);
    };
    const std::vector<double> lons = firstSlice(longitudes);
    const std::vector<double> lats = firstSlice(latitudes);
    std::vector<Point> points(lons.size(), {missing, missing});
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (std::abs(lons[i]) <= 360 && std::abs(lats.at(i)) <= 90)
            points[i] = {lons[i], lats[i]};
    }
    mendStrayLongitudes(points, longitudes.axes().back().size);
    return points;
}

void cfLocate(const ArrayFile& file, const FileArray& array, ArrayPlan& plan) {
    if (const CoordinatePair pair = axisCoordinates(file, array, AxisRole::longitude, AxisRole::latitude);
        pair.found()) {
        locateInDegrees(pair, plan);
    } else if (!locateInProjection(file, array, plan)) {
        const CoordinatePair pixels = pixelCoordinates(file, array);
        const FileArray* mapping = gridMapping(file, array);
        if (!pixels.found())
            throw InputError(
                text("the projection of '", array.name(), "' is ",
                     mapping != nullptr ? "unknown ('" + mapping->words("grid_mapping_name") + "')" : "not stated",
                     " or its cells are uneven, and the file has no longitudes and latitudes. Add them, or convert it "
                     "to a GeoTIFF with a CRS."));
        plan.positions = [pixels] { return pixelPositions(*pixels.across, *pixels.down); };
    }
}

} // namespace aerofuse
