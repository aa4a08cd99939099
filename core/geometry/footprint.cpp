#include "core/geometry/footprint.h"

#include "core/base/text.h"
#include "core/geometry/place.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

constexpr int meshSteps = 64;

/// Coordinates spread over the whole lattice. The outline alone would miss a pole, and a disc that ends inside it.
std::vector<Point> meshOver(const Lattice& lattice, double inset = 0) {
    std::vector<Point> points;
    const auto along = [inset](int step, int cells) { return inset + (cells - 2 * inset) * step / meshSteps; };
    for (int down = 0; down <= meshSteps; ++down) {
        for (int across = 0; across <= meshSteps; ++across)
            points.push_back(lattice.coordinatesAt({along(across, lattice.columns), along(down, lattice.rows)}));
    }
    return points;
}

/// The narrower of the boxes on longitudes -180 to 180 and 0 to 360.
Box boxAroundLonLats(std::vector<Point> points) {
    const Box plain = boxAround(points);
    for (Point& point : points)
        point.x += point.x < 0 ? 360 : 0;
    const Box shifted = boxAround(points);
    const double width = std::min(plain.east - plain.west, shifted.east - shifted.west);
    if (width > 360 - 2 * 360.0 / meshSteps)
        return {-180, plain.south, 180, plain.north};
    return width < plain.east - plain.west - 1 ? shifted : plain;
}

/// As a point inside the lattice, with every meridian around it.
bool holdsPole(const Lattice& lattice, double latitude) {
    std::vector<Point> pole{{0, latitude}};
    lattice.projection->fromLonLat(pole);
    const Point at = lattice.positionOf(pole.front());
    constexpr double edge = 1e-3;
    return at.x > edge && at.x < lattice.columns - edge && at.y > edge && at.y < lattice.rows - edge;
}

bool reachesInto(const Lattice& from, const Lattice& into) {
    constexpr double offTheEdge = 1e-4; // Lattices that only touch do not overlap.
    std::vector<Point> points = meshOver(from, offTheEdge);
    reproject(points, *from.projection, *into.projection);
    return std::any_of(points.begin(), points.end(),
                       [&](Point point) { return into.cellAt(into.positionOf(point)).has_value(); });
}

double cellKmAt(const Lattice& lattice, Point corner) {
    // A small part of the cell, so that the Earth's curve does not matter.
    constexpr double part = 1.0 / 64;
    std::vector<Point> points{lattice.coordinatesAt(corner), lattice.coordinatesAt({corner.x + part, corner.y}),
                              lattice.coordinatesAt({corner.x, corner.y + part})};
    lattice.projection->toLonLat(points);
    const auto kmTo = [&](Point end) { return chordKm(placeOf({points[0].x, points[0].y}), placeOf({end.x, end.y})); };
    return std::sqrt(kmTo(points[1]) * kmTo(points[2])) / part;
}

} // namespace

void Box::include(Point point) {
    if (!std::isfinite(point.x) || !std::isfinite(point.y))
        return;
    west = std::min(west, point.x);
    east = std::max(east, point.x);
    south = std::min(south, point.y);
    north = std::max(north, point.y);
}

Box boxAround(const std::vector<Point>& points) {
    Box box;
    for (const Point& point : points)
        box.include(point);
    return box;
}

Lattice latticeOver(const Box& box, const ProjectionPtr& projection) {
    return {projection, {box.west, box.east - box.west, 0, box.north, 0, box.south - box.north}, 1, 1};
}

Box boundsOf(const std::vector<Point>& points, const Projection& projection) {
    return projection.isGeographic() ? boxAroundLonLats(points) : boxAround(points);
}

Box boundsIn(const Lattice& lattice, const Projection& to) {
    std::vector<Point> points = meshOver(lattice);
    if (lattice.projection->definition() == to.definition())
        return boxAround(points);
    reproject(points, *lattice.projection, to);
    Box box = boundsOf(points, to);
    if (to.isGeographic() && !lattice.projection->isGeographic()) {
        for (const double latitude : {-90.0, 90.0}) {
            if (holdsPole(lattice, latitude))
                box = {-180, std::min(box.south, latitude), 180, std::max(box.north, latitude)};
        }
    }
    return box;
}

std::string describeArea(const std::vector<Point>& lonLats) {
    const Box box = boxAroundLonLats(lonLats);
    if (box.isEmpty())
        return "no place on Earth";
    return text("longitudes ", box.west, " to ", box.east, ", latitudes ", box.south, " to ", box.north);
}

std::string describeArea(const Lattice& lattice) {
    std::vector<Point> points = meshOver(lattice);
    lattice.projection->toLonLat(points);
    return describeArea(points);
}

bool overlap(const Lattice& first, const Lattice& second) {
    return reachesInto(first, second) || reachesInto(second, first);
}

double groundCellKm(const Lattice& lattice) {
    for (const double down : {0.5, 0.25, 0.75, 0.0, 1.0}) {
        for (const double across : {0.5, 0.25, 0.75, 0.0, 1.0}) {
            const double km = cellKmAt(lattice, {across * lattice.columns, down * lattice.rows});
            if (km > 0)
                return km;
        }
    }
    return missing;
}

} // namespace aerofuse
