#pragma once

#include "core/geometry/ellipsoid.h"
#include "core/geometry/footprint.h"
#include "core/geometry/ring.h"
#include "core/geometry/vectors.h"

/// Measures on the WGS 84 ellipsoid. A Point here is a longitude and a latitude, unless it is on a GroundPlane.
namespace aerofuse {

/// WGS 84 itself.
const ProjectionPtr& lonLatSystem();

inline Place placeAt(Point lonLat) {
    return placeOf({lonLat.x, lonLat.y});
}

/// Where a ray from the Earth's centre meets the ground.
Place groundAlong(const Place& direction);
Point lonLatAlong(const Place& direction);

/// Of a ring whose edges are straight in longitude and latitude. Positive if it runs anticlockwise.
double groundAreaKm2(const Ring& lonLats);

/// The plane that touches the ground at a place, in kilometres east and north of it, as seen from the Earth's centre:
/// a chord between two places stays straight on it.
class GroundPlane {
public:
    explicit GroundPlane(Point lonLat);

    const Place& centre() const { return centre_; }
    /// For a place within a few thousand kilometres.
    Point project(const Place& place) const {
        const Place offset = (height_ / dot(place, up_)) * place - centre_;
        return {dot(offset, east_), dot(offset, north_)};
    }
    /// The radius on the plane of a disc on the ground.
    double radiusOf(double groundKm) const { return height_ * std::tan(groundKm / height_); }
    double discAreaKm2(double groundKm) const;
    /// A regular polygon with the disc's area, closed along a pole if it holds one. Its longitudes may run past ±180.
    Ring disc(double groundKm, int vertices) const;

private:
    Place centre_;
    Place east_;
    Place north_;
    Place up_;
    double height_; ///< Above the Earth's centre.
};

/// In one piece across the antimeridian, and closed along a pole if it circles one.
Ring unwrappedRing(const Ring& lonLats);

/// The ground inside a cell, as a mesh of longitudes and latitudes that is fine enough for its edges to be chords.
struct CellMesh {
    int steps = 1;
    std::vector<Point> nodes; ///< `steps` + 1 rows of as many. Empty where the cell is not wholly on the Earth.

    Point at(int column, int row) const { return nodes[row * (steps + 1) + column]; }
    Ring outline() const;
};

/// Each is moved by `shift` cells along both axes.
std::vector<CellMesh> cellMeshes(const Lattice& lattice, const std::vector<Cell>& cells, double shift = 0);

} // namespace aerofuse
