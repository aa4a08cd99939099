#pragma once

#include "core/geometry/place.h"

namespace aerofuse {

/// Twice the root-mean-square distance of some places from their centre.
double extentKm(const std::vector<Place>& places);

/// For each place, the chord to the nearest of `others`. It is quickest where the places lie close together.
std::vector<double> nearestKm(const std::vector<Place>& places, const std::vector<Place>& others);
/// For each place, the chord to the nearest of the rest. Infinite for a lone one.
std::vector<double> nearestOtherKm(const std::vector<Place>& places);

} // namespace aerofuse
