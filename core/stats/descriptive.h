#pragma once

#include <vector>

namespace aerofuse {

double meanOf(const std::vector<double>& values);
/// With divisor n − 1.
double varianceOf(const std::vector<double>& values);
double skewnessOf(const std::vector<double>& values);
/// Interpolates between order statistics, as R does by default.
double quantileOf(std::vector<double> values, double probability);
/// From 1, with ties sharing their mean rank.
std::vector<double> ranksOf(const std::vector<double>& values);

/// Without the NaNs.
std::vector<double> numbersIn(const std::vector<double>& values);
bool takesSeveralValues(const std::vector<double>& values);

/// The smallest of 1, 2 or 5 times a power of ten that is at least this positive number.
double roundStep(double atLeast);

} // namespace aerofuse
