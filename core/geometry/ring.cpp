#include "core/geometry/ring.h"

#include "core/geometry/footprint.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace aerofuse {
namespace {

bool isPole(Point lonLat) {
    return std::abs(lonLat.y) > 90 - 1e-9;
}

/// A lone vertex on a pole has no longitude: it stands for the stretch between its neighbours' meridians.
Ring spreadAlongPoles(const Ring& ring) {
    Ring spread;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point before = ring[(i + ring.size() - 1) % ring.size()];
        const Point after = ring[(i + 1) % ring.size()];
        if (isPole(ring[i]) && !isPole(before) && !isPole(after))
            spread.insert(spread.end(), {{before.x, ring[i].y}, {after.x, ring[i].y}});
        else
            spread.push_back(ring[i]);
    }
    return spread;
}

Ring unwrapped(const Ring& lonLats, double centre) {
    Ring ring = spreadAlongPoles(lonLats);
    double previous = centre;
    for (Point& vertex : ring)
        previous = vertex.x = nearestLongitude(vertex.x, previous);
    const Point start = ring.front();
    const double end = nearestLongitude(start.x, previous);
    if (std::abs(end - start.x) > 180) {
        const double pole = std::copysign(90.0, start.y);
        ring.insert(ring.end(), {{end, start.y}, {end, pole}, {start.x, pole}});
    }
    return ring;
}

/// A piece of an edge inside one cell. By Green's theorem it adds `area` to that cell, and `height` to each later
/// cell of its row.
struct Crossing {
    int row;
    int column;
    double area;
    double height;
};

/// `height` is signed, and the piece runs between `left` and `right` within one row.
void crossRow(int row, double left, double right, double height, int columns, std::vector<Crossing>& crossings) {
    const auto add = [&](double from, double to, double part) {
        const double middle = std::clamp((from + to) / 2, 0.0, static_cast<double>(columns));
        const int column = static_cast<int>(middle);
        crossings.push_back({row, column, part * (column + 1 - middle), part});
    };
    if (left == right) {
        add(left, right, height);
        return;
    }
    for (double from = left; from < right;) {
        const double to = from >= columns ? right : std::min(right, std::max(0.0, std::floor(from) + 1));
        add(from, to, height * (to - from) / (right - left));
        from = to;
    }
}

void crossEdge(Point from, Point to, const Lattice& lattice, std::vector<Crossing>& crossings) {
    const double end = std::min<double>(std::max(from.y, to.y), lattice.rows);
    const auto xAt = [&](double y) { return from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y); };
    for (double top = std::max(std::min(from.y, to.y), 0.0); top < end;) {
        const double bottom = std::min(end, std::floor(top) + 1);
        crossRow(static_cast<int>(top), std::min(xAt(top), xAt(bottom)), std::max(xAt(top), xAt(bottom)),
                 std::copysign(bottom - top, from.y - to.y), lattice.columns, crossings);
        top = bottom;
    }
}

} // namespace

double nearestLongitude(double longitude, double to) {
    return longitude - 360 * std::round((longitude - to) / 360);
}

Ring ringPositions(const Lattice& lattice, const Ring& coordinates) {
    Ring ring = lattice.projection->isGeographic() ? unwrapped(coordinates, lattice.centre().x) : coordinates;
    for (Point& vertex : ring)
        vertex = lattice.unwrappedPositionOf(vertex);
    return ring;
}

std::vector<Point> wrapShifts(const Lattice& lattice) {
    if (!lattice.projection->isGeographic())
        return {Point{}};
    const Point turn = lattice.unwrappedPositionOf({lattice.affine[0] + 360, lattice.affine[3]});
    return {{-turn.x, -turn.y}, Point{}, turn};
}

double signedArea(const Ring& ring) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
                 (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
    }
    return twice / 2;
}

std::vector<CoveredCells> coveredCells(const Lattice& lattice, const Ring& positions) {
    const Box box = boxAround(positions);
    if (box.east <= 0 || box.west >= lattice.columns)
        return {};
    std::vector<Crossing> crossings;
    for (std::size_t i = 0; i < positions.size(); ++i)
        crossEdge(positions[i], positions[(i + 1) % positions.size()], lattice, crossings);
    std::stable_sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
        return std::tie(a.row, a.column) < std::tie(b.row, b.column);
    });

    const double orientation = std::copysign(1.0, signedArea(positions));
    std::vector<CoveredCells> covered;
    const auto add = [&](int row, int column, int end, double share) {
        constexpr double roundingError = 1e-10;
        const double middleRow = (std::max<double>(row, box.south) + std::min<double>(row + 1, box.north)) / 2;
        if (column < std::min(end, lattice.columns) && orientation * share > roundingError)
            covered.push_back({{column, row}, std::min(end, lattice.columns) - column, orientation * share, middleRow});
    };
    double carried = 0;
    for (auto next = crossings.begin(); next != crossings.end();) {
        const int row = next->row;
        const int column = next->column;
        double share = carried;
        for (; next != crossings.end() && next->row == row && next->column == column; ++next) {
            share += next->area;
            carried += next->height;
        }
        add(row, column, column + 1, share);
        if (next != crossings.end() && next->row == row)
            add(row, column + 1, next->column, carried);
        else
            carried = 0;
    }
    return covered;
}

} // namespace aerofuse
