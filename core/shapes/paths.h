#pragma once

#include "core/geometry/ring.h"
#include "core/geometry/vectors.h"

namespace aerofuse {

/// Vertices joined by straight edges. Unlike a Ring, it is closed only if its last vertex repeats the first.
using Path = std::vector<Point>;

inline Point between(Point from, Point to, double share) {
    return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
}

inline Place between(const Place& from, const Place& to, double share) {
    return from + share * (to - from);
}

inline Path closedPath(Ring ring) {
    if (!ring.empty() && (ring.front().x != ring.back().x || ring.front().y != ring.back().y))
        ring.push_back(ring.front());
    return ring;
}

/// With no edge longer than `longest`.
inline Path densifiedPath(const Path& path, double longest) {
    Path dense;
    dense.reserve(path.size());
    for (std::size_t i = 0; i < path.size(); ++i) {
        if (i > 0) {
            const double steps = std::ceil(std::hypot(path[i].x - path[i - 1].x, path[i].y - path[i - 1].y) / longest);
            for (int step = 1; step < steps; ++step)
                dense.push_back(between(path[i - 1], path[i], step / steps));
        }
        dense.push_back(path[i]);
    }
    return dense;
}

/// The part of a ring where the linear function `side` is not negative (Sutherland and Hodgman, 1974). Separate parts
/// stay joined along the cut, by edges that enclose nothing.
template <class Vertex, class Side>
std::vector<Vertex> clippedRing(const std::vector<Vertex>& ring, const Side& side) {
    std::vector<Vertex> kept;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Vertex& next = ring[i + 1 < ring.size() ? i + 1 : 0];
        const double here = side(ring[i]);
        const double there = side(next);
        if (here >= 0)
            kept.push_back(ring[i]);
        if ((here > 0 && there < 0) || (here < 0 && there > 0))
            kept.push_back(between(ring[i], next, here / (here - there)));
    }
    return kept;
}

} // namespace aerofuse
