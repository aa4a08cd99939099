#pragma once

#include "core/geometry/place.h"
#include "core/stats/random.h"

namespace aerofuse {

/// Each distinct place's cluster, below `count`: the tightest of several k-means runs from k-means++ starts
/// (Arthur and Vassilvitskii, 2007).
std::vector<int> kMeansClusters(const std::vector<Place>& places, int count, Random& random);

} // namespace aerofuse
