#pragma once

#include "core/stats/descriptive.h"

#include <cmath>
#include <utility>
#include <vector>

namespace aerofuse {

/// NaN for no values.
inline double medianOf(std::vector<double> values) {
    return quantileOf(std::move(values), 0.5);
}

/// The SD of normal values about `centre`, from the distance that three quarters of them keep. Unlike the median
/// distance, that is not zero where coarse rounding makes half of them equal.
inline double scatterAbout(double centre, std::vector<double> values) {
    for (double& value : values)
        value = std::abs(value - centre);
    return quantileOf(std::move(values), 0.75) / 1.15;
}

} // namespace aerofuse
