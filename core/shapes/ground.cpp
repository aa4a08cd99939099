#include "core/shapes/ground.h"

#include "core/shapes/paths.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr double radiansPerDegree = pi / 180;

class LonLatSystem final : public Projection {
public:
    void toLonLat(std::vector<Point>& /*points*/) const override {}
    void fromLonLat(std::vector<Point>& /*points*/) const override {}
    bool isGeographic() const override { return true; }
    std::string definition() const override { return "EPSG:4326"; }
};

/// The ground between the equator and a latitude, per radian of longitude (Snyder, 1987, equation 3-12).
double zoneKm2(double latitude) {
    const double eccentricity = std::sqrt(eccentricitySquared);
    const double sine = std::sin(latitude * radiansPerDegree);
    return square(equatorialRadiusKm) * (1 - eccentricitySquared) / 2 *
           (sine / (1 - eccentricitySquared * square(sine)) + std::atanh(eccentricity * sine) / eccentricity);
}

} // namespace

const ProjectionPtr& lonLatSystem() {
    static const ProjectionPtr system = std::make_shared<LonLatSystem>();
    return system;
}

Place groundAlong(const Place& direction) {
    const double squared = square(direction.x) + square(direction.y) + square(direction.z) / (1 - eccentricitySquared);
    return (equatorialRadiusKm / std::sqrt(squared)) * direction;
}

Point lonLatAlong(const Place& direction) {
    const double fromAxis = std::sqrt(square(direction.x) + square(direction.y));
    return {std::atan2(direction.y, direction.x) / radiansPerDegree,
            std::atan2(direction.z, (1 - eccentricitySquared) * fromAxis) / radiansPerDegree};
}

double groundAreaKm2(const Ring& lonLats) {
    if (lonLats.empty())
        return 0;
    // Green's theorem, with Simpson's rule along each edge. Counting from the first latitude keeps small areas exact.
    const double origin = zoneKm2(lonLats.front().y);
    const Ring ring = densifiedPath(closedPath(lonLats), 2);
    double area = 0;
    double before = 0;
    for (std::size_t i = 1; i < ring.size(); ++i) {
        const double middle = zoneKm2((ring[i - 1].y + ring[i].y) / 2) - origin;
        const double after = zoneKm2(ring[i].y) - origin;
        area -= (ring[i].x - ring[i - 1].x) * radiansPerDegree * (before + 4 * middle + after) / 6;
        before = after;
    }
    return area;
}

GroundPlane::GroundPlane(Point lonLat)
    : centre_(placeAt(lonLat)), east_{-std::sin(lonLat.x * radiansPerDegree), std::cos(lonLat.x * radiansPerDegree), 0},
      up_(directionOf({centre_.x, centre_.y, centre_.z / (1 - eccentricitySquared)})), height_(dot(centre_, up_)) {
    north_ = cross(up_, east_);
}

double GroundPlane::discAreaKm2(double groundKm) const {
    return pi * square(2 * height_ * std::sin(groundKm / height_ / 2));
}

Ring GroundPlane::disc(double groundKm, int vertices) const {
    const double step = 2 * pi / vertices;
    const double radius = radiusOf(groundKm) * std::sqrt(step / std::sin(step));
    Ring ring;
    for (int i = 0; i < vertices; ++i)
        ring.push_back(lonLatAlong(centre_ + radius * (std::cos(i * step) * east_ + std::sin(i * step) * north_)));
    return unwrappedRing(ring);
}

Ring unwrappedRing(const Ring& lonLats) {
    return ringPositions({lonLatSystem(), {0, 1, 0, 0, 0, 1}, 0, 0}, lonLats);
}

Ring CellMesh::outline() const {
    Ring ring(4 * static_cast<std::size_t>(steps));
    for (int step = 0; step < steps; ++step) {
        ring[step] = at(step, 0);
        ring[steps + step] = at(steps, step);
        ring[2 * steps + step] = at(steps - step, steps);
        ring[3 * steps + step] = at(0, steps - step);
    }
    return unwrappedRing(ring);
}

std::vector<CellMesh> cellMeshes(const Lattice& lattice, const std::vector<Cell>& cells, double shift) {
    const double stepsOf10Km = std::ceil(groundCellKm(lattice) / 10);
    const int steps = stepsOf10Km > 1 ? static_cast<int>(std::min(stepsOf10Km, 32.0)) : 1;
    const double highestY = lattice.projection->isGeographic() ? 90 : infinity;
    std::vector<Point> nodes;
    for (const Cell& cell : cells) {
        for (int down = 0; down <= steps; ++down) {
            for (int across = 0; across <= steps; ++across) {
                const Point node = lattice.coordinatesAt(
                    {cell.column + 1.0 * across / steps + shift, cell.row + 1.0 * down / steps + shift});
                nodes.push_back({node.x, std::clamp(node.y, -highestY, highestY)});
            }
        }
    }
    lattice.projection->toLonLat(nodes);
    std::vector<CellMesh> meshes;
    const int perCell = (steps + 1) * (steps + 1);
    for (auto first = nodes.begin(); first != nodes.end(); first += perCell) {
        const bool whole = std::none_of(first, first + perCell, [](Point node) { return std::isnan(node.x); });
        meshes.push_back({steps, {first, whole ? first + perCell : first}});
    }
    return meshes;
}

} // namespace aerofuse
