#pragma once

#include "core/geometry/footprint.h"
#include "core/geometry/ring.h"

namespace aerofuse {

/// Neighbouring cells of one row, of each of which a ring covers the same share.
struct OverlapRun {
    Cell first;
    int count = 0;
    double share = 0;
    double km2 = 0; ///< The ground that is covered in each.
};

/// Lays rings of longitude and latitude over a lattice in any system. Safe to use from several threads.
class LatticeOverlap {
public:
    explicit LatticeOverlap(Lattice lattice);

    /// The exact overlaps, whichever way the ring runs. Its longitudes may run past ±180. Edges of up to `longestEdge`
    /// degrees are taken as straight on the lattice.
    std::vector<OverlapRun> runsIn(const Ring& lonLats, double longestEdge = infinity) const;

    /// NaN where the lattice's system cannot show a point.
    std::vector<Point> positionsOf(std::vector<Point> lonLats) const;

private:
    void measureCells();
    double cellKm2At(Point position) const;
    void addRuns(const Ring& coordinates, std::vector<OverlapRun>& runs) const;

    Lattice lattice_;
    Box reach_;      ///< Longitudes and latitudes around the lattice; far beyond them, a projection gives nonsense.
    double period_;  ///< How far x moves in a turn of the globe, or 0 if the map is no cylinder.
    int longestRun_; ///< Over which the cells' size on the ground hardly changes.
    Cell meshSteps_;
    std::vector<double> meshKm2_; ///< The size of a cell at each node of a mesh over the lattice.
};

} // namespace aerofuse
