#pragma once

#include "core/stats/random.h"

#include <functional>

namespace aerofuse {

/// One slice-sampling update with stepping out (Neal, 2003). `logDensityAtX` holds the density at `x`, before and
/// after.
void sliceUpdate(double& x, double& logDensityAtX, const std::function<double(double)>& logDensity, double width,
                 Random& random);

} // namespace aerofuse
