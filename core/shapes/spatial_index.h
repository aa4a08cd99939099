#pragma once

#include "core/geometry/place.h"

#include <memory>
#include <utility>
#include <vector>

namespace aerofuse {

/// The ends of a segment, or the lowest and highest corners of a box.
using PlacePair = std::pair<Place, Place>;

/// There must be at least one place.
PlacePair cornersAround(const Place* first, const Place* last, double margin = 0);

/// Finds boxes by where they are. Safe to use from several threads.
class BoxIndex {
public:
    explicit BoxIndex(const std::vector<PlacePair>& boxes);

    /// Replaces `found` with the indices of the boxes that meet this one.
    void find(const PlacePair& box, std::vector<int>& found) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

/// Finds the nearest of some segments, which may be single places. Safe to use from several threads.
class SegmentIndex {
public:
    /// Each is at most a few kilometres long.
    explicit SegmentIndex(const std::vector<PlacePair>& segments);

    /// Along the ground. NaN if there is no segment.
    double kmToNearest(const Place& place) const;

private:
    struct State;
    std::shared_ptr<const State> state_;
};

} // namespace aerofuse
