#pragma once

#include "core/base/numbers.h"
#include "core/geometry/lattice.h"

#include <string>
#include <vector>

namespace aerofuse {

/// A rectangle along a system's axes. The default is empty.
struct Box {
    double west = infinity;
    double south = infinity;
    double east = -infinity;
    double north = -infinity;

    bool isEmpty() const { return !(west <= east && south <= north); }
    double width() const { return east - west; }
    double height() const { return north - south; }
    Point centre() const { return {(west + east) / 2, (south + north) / 2}; }
    /// Grows to hold the point, unless that is NaN.
    void include(Point point);
};

Box boxAround(const std::vector<Point>& points);

/// A lattice whose one cell is the box.
Lattice latticeOver(const Box& box, const ProjectionPtr& projection);

/// The narrowest box around points in a system: across the antimeridian, longitudes run on past 180.
Box boundsOf(const std::vector<Point>& points, const Projection& projection);
/// The same around a lattice, in another system. Empty if none of it can be shown there.
Box boundsIn(const Lattice& lattice, const Projection& to);

/// "longitudes -87.76 to -80.66, latitudes 30.89 to 36.96", for messages.
std::string describeArea(const std::vector<Point>& lonLats);
std::string describeArea(const Lattice& lattice);

/// Whether two lattices have ground in common.
bool overlap(const Lattice& first, const Lattice& second);

/// The side in kilometres of a square as large as a cell near the lattice's centre. NaN if it is not on the Earth.
double groundCellKm(const Lattice& lattice);

} // namespace aerofuse
