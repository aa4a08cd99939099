#include "core/regrid/cell_outlines.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

/// From the cell size alone, so that a cell's outline does not depend on the target's extent.
int stepsPerEdge(const Lattice& target, const Lattice& source) {
    const std::array<double, 6>& affine = target.affine;
    const double side = std::max(std::hypot(affine[1], affine[4]), std::hypot(affine[2], affine[5]));
    const double roughKm = side * (target.projection->isGeographic() ? 111 : 0.001);
    const bool straight = target.projection->definition() == source.projection->definition();
    const double stepKm = straight ? 10000 : 25;
    return static_cast<int>(std::clamp(std::ceil(roughKm / stepKm), 1.0, 32.0));
}

/// The centre, then the outline.
void addCellPoints(const Lattice& target, Cell cell, int steps, std::vector<Point>& points) {
    const auto add = [&](double across, double down) {
        points.push_back(target.coordinatesAt({cell.column + across, cell.row + down}));
    };
    add(0.5, 0.5);
    constexpr std::array<Point, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    for (int edge = 0; edge < 4; ++edge) {
        const Point from = corners[edge];
        const Point to = corners[edge + 1];
        for (int step = 0; step < steps; ++step)
            add(from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps);
    }
}

/// A cell across the cut of a world projection has vertices on both sides of the map, and its centre on one.
bool isTorn(const Ring& coordinates, Point centre) {
    const Box box = boxAround(coordinates);
    return std::hypot(centre.x - box.centre().x, centre.y - box.centre().y) >
           0.4 * std::hypot(box.width(), box.height());
}

} // namespace

std::vector<CellOutline> cellOutlines(const Lattice& target, const Window& window, const Lattice& source,
                                      const Box& limits) {
    const int steps = stepsPerEdge(target, source);
    std::vector<Point> points;
    for (int row = window.row; row < window.row + window.rows; ++row) {
        for (int column = window.column; column < window.column + window.columns; ++column)
            addCellPoints(target, {column, row}, steps, points);
    }
    for (Point& point : points)
        point = {std::clamp(point.x, limits.west, limits.east), std::clamp(point.y, limits.south, limits.north)};
    reproject(points, *target.projection, *source.projection);

    std::vector<CellOutline> outlines;
    const int pointsPerCell = 1 + 4 * steps;
    for (auto centre = points.begin(); centre != points.end(); centre += pointsPerCell) {
        const Ring ring(centre + 1, centre + pointsPerCell);
        const auto lost = std::count_if(ring.begin(), ring.end(), [](Point point) { return std::isnan(point.x); });
        const bool whole = lost == 0 && (source.projection->isGeographic() || !isTorn(ring, *centre));
        outlines.push_back(
            {source.positionOf(*centre), whole ? ringPositions(source, ring) : Ring(), lost < sizeOf(ring)});
    }
    return outlines;
}

} // namespace aerofuse
