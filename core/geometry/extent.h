#pragma once

#include "core/geometry/place.h"

namespace aerofuse {

/// Twice the root-mean-square distance of some places from their centre.
double extentKm(const std::vector<Place>& places);

} // namespace aerofuse
