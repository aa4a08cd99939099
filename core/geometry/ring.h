#pragma once

#include "core/geometry/lattice.h"

#include <vector>

namespace aerofuse {

/// A polygon's outline. The last vertex joins the first.
using Ring = std::vector<Point>;

/// The same meridian, on the turn of the globe that is nearest to `to`.
double nearestLongitude(double longitude, double to);

/// A ring in the lattice's coordinates, as positions. On a geographic lattice it stays in one piece across the
/// antimeridian, and one that circles a pole is closed along that pole. Its edges must span less than 180°.
Ring ringPositions(const Lattice& lattice, const Ring& coordinates);

/// The shifts in position at which a ring may appear: none but zero, unless the lattice is geographic.
std::vector<Point> wrapShifts(const Lattice& lattice);

/// Positive where the ring turns from the x axis towards the y axis.
double signedArea(const Ring& ring);

/// Neighbouring cells of one row, of each of which a ring covers the same share.
struct CoveredCells {
    Cell first;
    int count = 0;
    double share = 0;
    double middleRow = 0; ///< The position halfway down the part of the row that the ring spans.
};

/// The exact overlaps of a ring of positions with a lattice's cells, row by row. Time and memory grow with the ring's
/// perimeter, not its area.
std::vector<CoveredCells> coveredCells(const Lattice& lattice, const Ring& positions);

} // namespace aerofuse
