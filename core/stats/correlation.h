#pragma once

#include "core/base/numbers.h"

#include <vector>

namespace aerofuse {

/// NaN where either is constant.
double pearsonOf(const std::vector<double>& x, const std::vector<double>& y);
/// Ties share their mean rank.
double spearmanOf(const std::vector<double>& x, const std::vector<double>& y);

/// A sample's standardized order statistics against a normal distribution's.
struct NormalQuantilePlot {
    std::vector<double> normal; ///< At Blom's positions, (rank − 3/8) / (n + 1/4).
    std::vector<double> sample;
    double correlation = missing; ///< One for a straight line.
};

/// Empty where the values are constant.
NormalQuantilePlot normalQuantilePlot(std::vector<double> values);

} // namespace aerofuse
