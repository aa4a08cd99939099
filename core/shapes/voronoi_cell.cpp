#include "core/shapes/voronoi_cell.h"

#include "core/shapes/ground.h"
#include "core/shapes/paths.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// Positive on the side of `site`.
Place bisectorNormal(const Place& site, const Place& other) {
    return directionOf(directionOf(site) - directionOf(other));
}

bool isOnAxis(const Place& direction) {
    return direction.x + direction.y < 1e-12;
}

/// Adds the vertices between two ends that keep edges in longitude and latitude near the great circle.
void followGreatCircle(const Place& from, const Place& to, double tolerance, Ring& ring) {
    if (lengthOf(to - from) < tolerance)
        return;
    const Place straight = directionOf(placeAt(between(lonLatAlong(from), lonLatAlong(to), 0.5)));
    if (std::abs(dot(straight, directionOf(cross(from, to - from)))) < tolerance)
        return;
    const Place middle = directionOf(from + to);
    followGreatCircle(from, middle, tolerance, ring);
    ring.push_back(lonLatAlong(middle));
    followGreatCircle(middle, to, tolerance, ring);
}

} // namespace

VoronoiCutter::VoronoiCutter(const Region& boundary)
    : tolerance_(std::clamp(1e-5 * std::sqrt(boundary.areaKm2()), 1e-5, 2e-3) / equatorialRadiusKm) {
    for (const double west : {-180, -90, 0, 90}) {
        for (const double north : {-1, 1}) {
            const Ring outline{{west, 0}, {west + 90, 0}, {west + 90, 90 * north}, {west, 90 * north}};
            if (const Region part = boundary.intersection(Region(Polygon{outline})); !part.isEmpty())
                octants_.push_back({west, north, part});
        }
    }
}

Ring VoronoiCutter::outlineIn(const Octant& octant, const Place& site, const std::vector<Place>& others) const {
    // In the octant's own axes its sides have a coordinate of exactly zero, so neighbouring octants meet exactly.
    const double cosine = std::round(std::cos(octant.west * pi / 180));
    const double sine = std::round(std::sin(octant.west * pi / 180));
    std::vector<Place> corners{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (const Place& other : others) {
        const Place n = bisectorNormal(site, other);
        const Place normal{cosine * n.x + sine * n.y, cosine * n.y - sine * n.x, octant.north * n.z};
        corners = clippedRing(corners, [&](const Place& corner) { return dot(corner, normal); });
    }
    Ring ring;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Place from = directionOf(corners[i]);
        const Place to = directionOf(corners[(i + 1) % corners.size()]);
        if (!isOnAxis(from))
            ring.push_back(lonLatAlong(from));
        if (isOnAxis(from) != isOnAxis(to))
            ring.push_back({lonLatAlong(isOnAxis(to) ? from : to).x, 90});
        else if (!isOnAxis(from))
            followGreatCircle(from, to, tolerance_, ring);
    }
    for (Point& vertex : ring)
        vertex = {vertex.x + octant.west, vertex.y * octant.north};
    return ring;
}

Region VoronoiCutter::cellOf(const Place& site, const std::vector<Place>& others) const {
    std::vector<Region> parts;
    for (const Octant& octant : octants_) {
        if (const Ring outline = outlineIn(octant, site, others); !outline.empty())
            parts.push_back(octant.boundary.intersection(Region(Polygon{outline})));
    }
    return Region::unionOf(parts);
}

bool VoronoiCutter::borders(const std::vector<Polygon>& cell, const Place& site, const Place& other) const {
    const Place normal = bisectorNormal(site, other);
    const auto isMidway = [&](const Place& place) {
        return std::abs(dot(directionOf(place), normal)) < 2 * tolerance_;
    };
    double sharedKm = 0;
    for (const Polygon& polygon : cell) {
        for (const Ring& ring : polygon) {
            Place previous = placeAt(ring.front());
            for (const Point& vertex : ring) {
                const Place place = placeAt(vertex);
                sharedKm += isMidway(previous) && isMidway(place) ? chordKm(previous, place) : 0;
                previous = place;
            }
        }
    }
    return sharedKm > 1e-3 * chordKm(site, other);
}

} // namespace aerofuse
