#pragma once

#include <cmath>

/// The priors of Murray et al. (2018), each as a log density of the parameter's logarithm, up to a constant.
namespace aerofuse {

/// Inverse-gamma(0.001, 0.001).
inline double logVariancePrior(double logVariance) {
    constexpr double small = 0.001;
    return -small * (logVariance + std::exp(-logVariance));
}

/// Gamma with shape 0.5 and rate 0.005 per kilometre.
inline double logRangePrior(double logRangeKm) {
    return 0.5 * logRangeKm - 0.005 * std::exp(logRangeKm);
}

inline double logistic(double x) {
    return 1 / (1 + std::exp(-x));
}

inline double logit(double share) {
    return std::log(share / (1 - share));
}

/// The density of x where logistic(x) is uniform.
inline double logLogisticDensity(double x) {
    return -std::abs(x) - 2 * std::log1p(std::exp(-std::abs(x)));
}

} // namespace aerofuse
