#include "core/regrid/mask.h"

#include "core/base/errors.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

Ring densified(const Ring& ring) {
    const Box box = boxAround(ring);
    const double longest = std::max(box.width(), box.height()) / 128;
    Ring dense;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point from = ring[i];
        const Point to = ring[(i + 1) % ring.size()];
        const double length = std::hypot(to.x - from.x, to.y - from.y);
        const int steps = length > 0 ? static_cast<int>(std::ceil(length / longest)) : 0;
        for (int step = 0; step < steps; ++step)
            dense.push_back({from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps});
    }
    return dense;
}

/// The first of `count` cells from `origin` whose centre is at or past a position; `count` if there is none.
int firstCentreFrom(double position, double origin, int count) {
    // Keeps rounding error from deciding about a centre that lies on an edge.
    constexpr double slack = 1e-7;
    return static_cast<int>(std::clamp(std::ceil(position - origin - 0.5 - slack), 0.0, static_cast<double>(count)));
}

/// Flips, in each row of a window whose corner is at `origin`, the first cell past each crossing of the ring.
void markCrossings(const Ring& ring, Point origin, const Window& window, std::vector<char>& flips) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point from = ring[i];
        const Point to = ring[(i + 1) % ring.size()];
        const int endRow = firstCentreFrom(std::max(from.y, to.y), origin.y, window.rows);
        for (int row = firstCentreFrom(std::min(from.y, to.y), origin.y, window.rows); row < endRow; ++row) {
            const double along = std::clamp((origin.y + row + 0.5 - from.y) / (to.y - from.y), 0.0, 1.0);
            const int column = firstCentreFrom(from.x + (to.x - from.x) * along, origin.x, window.columns);
            if (column < window.columns)
                flips[row * window.columns + column] ^= 1;
        }
    }
}

} // namespace

std::vector<Point> Polygons::outlinePoints() const {
    std::vector<Point> points;
    for (const Polygon& polygon : parts) {
        const Ring outer = densified(polygon.front());
        points.insert(points.end(), outer.begin(), outer.end());
    }
    return points;
}

Mask::Mask(const Polygons& polygons, const Lattice& lattice) : holdsAll_(false), shifts_(wrapShifts(lattice)) {
    for (const Polygon& polygon : polygons.parts) {
        Part& part = parts_.emplace_back();
        for (const Ring& given : polygon) {
            Ring ring = densified(given);
            reproject(ring, *polygons.projection, *lattice.projection);
            if (std::any_of(ring.begin(), ring.end(), [](Point vertex) { return std::isnan(vertex.x); }))
                throw InputError("Part of MASK cannot be shown in the map's CRS. Check the CRS of the MASK layer, "
                                 "keep only the polygons that you need, or choose another CRS.");
            if (ring.empty())
                continue;
            for (const Point& vertex : part.rings.emplace_back(ringPositions(lattice, ring)))
                part.box.include(vertex);
        }
    }
}

void Mask::scale(int factor) {
    const auto scaleAll = [&](std::vector<Point>& points) {
        for (Point& point : points)
            point = {factor * point.x, factor * point.y};
    };
    scaleAll(shifts_);
    for (Part& part : parts_) {
        part.box = {};
        for (Ring& ring : part.rings) {
            scaleAll(ring);
            for (const Point& point : ring)
                part.box.include(point);
        }
    }
}

std::vector<int> Mask::cellsIn(const Window& window) const {
    std::vector<char> held(window.size(), static_cast<char>(holdsAll_));
    for (const Part& part : parts_) {
        std::vector<char> flips;
        for (const Point& shift : shifts_) {
            const Point origin{window.column + shift.x, window.row + shift.y};
            if (part.box.east < origin.x || part.box.west > origin.x + window.columns || part.box.north < origin.y ||
                part.box.south > origin.y + window.rows)
                continue;
            flips.resize(window.size());
            for (const Ring& ring : part.rings)
                markCrossings(ring, origin, window, flips);
        }
        for (std::size_t start = 0; start < flips.size(); start += window.columns) {
            bool inside = false;
            for (std::size_t cell = start; cell < start + window.columns; ++cell) {
                inside = inside != (flips[cell] != 0);
                held[cell] = inside ? char{1} : held[cell];
            }
        }
    }
    std::vector<int> cells;
    for (int cell = 0; cell < sizeOf(held); ++cell) {
        if (held[cell] != 0)
            cells.push_back(cell);
    }
    return cells;
}

} // namespace aerofuse
