#include "core/covariates/plane_overlap.h"

#include "core/geometry/footprint.h"

#include <algorithm>

namespace aerofuse {
namespace {

double wedge(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

/// The shares along a segment at which it enters and leaves a disc. They are equal where it misses.
std::pair<double, double> spanInDisc(Point from, Point to, double radius) {
    const Point along{to.x - from.x, to.y - from.y};
    const double squared = square(along.x) + square(along.y);
    const double room = square(radius) * squared - square(wedge(from, along));
    if (room <= 0)
        return {0, 0};
    const double closest = -(from.x * along.x + from.y * along.y);
    return {std::clamp((closest - std::sqrt(room)) / squared, 0.0, 1.0),
            std::clamp((closest + std::sqrt(room)) / squared, 0.0, 1.0)};
}

/// Each edge makes a triangle with the centre, which is a sector of the disc where the edge lies outside it.
double ringAreaInDisc(const Ring& ring, double radius) {
    const Box box = boxAround(ring);
    if (square(std::clamp(0.0, box.west, box.east)) + square(std::clamp(0.0, box.south, box.north)) >= square(radius))
        return 0;
    const auto angle = [](Point a, Point b) { return std::atan2(wedge(a, b), a.x * b.x + a.y * b.y); };
    double twice = 0;
    Point from = ring.back();
    for (const Point& to : ring) {
        const auto [enter, leave] = spanInDisc(from, to, radius);
        const Point entry = between(from, to, enter);
        const Point exit = between(from, to, leave);
        const double outside = (enter > 0 ? angle(from, entry) : 0) + (leave < 1 ? angle(exit, to) : 0);
        twice += wedge(entry, exit) + square(radius) * outside;
        from = to;
    }
    return twice / 2;
}

} // namespace

double overlapWithDisc(const std::vector<Point>& piece, double radius) {
    if (piece.size() == 1)
        return square(piece[0].x) + square(piece[0].y) <= square(radius) ? 1 : 0;
    if (piece.size() > 2)
        return ringAreaInDisc(piece, radius);
    const auto [enter, leave] = spanInDisc(piece[0], piece[1], radius);
    return leave - enter;
}

double overlapWithRing(const std::vector<Point>& piece, const Ring& convex) {
    Ring kept = piece.size() > 2 ? piece : Ring();
    double enter = 0;
    double leave = 1;
    for (std::size_t i = 0; i < convex.size(); ++i) {
        const Point corner = convex[i];
        const Point next = convex[(i + 1) % convex.size()];
        const Point edge{next.x - corner.x, next.y - corner.y};
        if (std::abs(edge.x) + std::abs(edge.y) < 1e-9) // On a pole.
            continue;
        const auto side = [&](Point point) { return wedge(edge, {point.x - corner.x, point.y - corner.y}); };
        if (piece.size() > 2) {
            kept = clippedRing(kept, side);
            continue;
        }
        const double first = side(piece.front());
        const double last = side(piece.back());
        if (first < 0 && last < 0)
            return 0;
        if (first < 0)
            enter = std::max(enter, first / (first - last));
        else if (last < 0)
            leave = std::min(leave, first / (first - last));
    }
    return piece.size() > 2 ? signedArea(kept) : std::max(leave - enter, 0.0);
}

} // namespace aerofuse
