#pragma once

#include "core/geometry/place.h"

#include <utility>
#include <vector>

namespace aerofuse {

inline double squaredChord(const Place& a, const Place& b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

/// A k-d tree of some of a network's sites.
class NearestSites {
public:
    /// `places` must outlive the tree. `members` are indices into it.
    NearestSites(const std::vector<Place>& places, std::vector<int> members);

    /// Up to `count` members other than `site`, the nearest first. Ties go to the lower index.
    std::vector<int> around(int site, int count) const;

private:
    using Found = std::vector<std::pair<double, int>>;
    void split(int first, int end);
    void search(int first, int end, int site, int count, Found& found) const;

    const std::vector<Place>& places_;
    std::vector<int> members_;
    std::vector<double Place::*> axis_; ///< The axis along which the member at each position splits its range.
};

} // namespace aerofuse
