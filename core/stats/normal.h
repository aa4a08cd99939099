#pragma once

#include "core/base/numbers.h"

#include <cmath>

namespace aerofuse {

inline double normalCdf(double z) {
    return 0.5 * std::erfc(-z / std::sqrt(2.0));
}

inline double normalLogDensity(double z) {
    return -0.5 * (z * z + std::log(2 * pi));
}

inline double normalDensity(double z) {
    return std::exp(-0.5 * z * z) / std::sqrt(2 * pi);
}

double normalQuantile(double probability);

} // namespace aerofuse
