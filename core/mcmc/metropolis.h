#pragma once

#include "core/stats/random.h"

#include <cmath>

namespace aerofuse {

/// The Metropolis-Hastings rule, on logarithms. A density that has overflowed is refused, or the chain could never
/// leave it.
inline bool acceptsMove(double density, double trialDensity, Random& random, double correction = 0) {
    return std::log(random.uniform()) < trialDensity - density + correction && std::isfinite(trialDensity);
}

} // namespace aerofuse
