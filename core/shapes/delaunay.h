#pragma once

#include "core/geometry/place.h"

#include <memory>
#include <vector>

namespace aerofuse {

/// The Delaunay triangulation of distinct places on the globe. Safe to use from several threads.
class Delaunay {
public:
    /// What lies beyond the hull of places that fit in a hemisphere.
    enum class Beyond {
        nothing, ///< As on a flat map.
        farSide  ///< The hull's places also meet on the far side of the globe, as their Voronoi areas do.
    };
    /// There must be at least one place.
    Delaunay(const std::vector<Place>& places, Beyond beyond);
    ~Delaunay();

    /// The places that share an edge with one of them, ascending.
    std::vector<int> neighboursOf(int place) const;

    /// The places that would share an edge with `place` were it inserted, ascending. On entry, `neighbours` is empty or
    /// holds an earlier answer, from which the search starts: that is quick for a nearby place.
    void findNaturalNeighbours(const Place& place, std::vector<int>& neighbours) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace aerofuse
