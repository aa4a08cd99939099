#pragma once

#include "core/families/shared/standardization.h"
#include "core/mcmc/posterior.h"

#include <array>

namespace aerofuse::downscaler {

/// The noise, and the conditional autoregressions of the daily intercept (0) and slope (1).
struct TemporalParameters {
    double noiseVariance = 1;
    std::array<double, 2> variance{1, 1};
    std::array<double, 2> dependence{0, 0};
};

/// Site effects are (αₛ, βₛ) = A·(v₁, v₂), for independent unit Gaussian processes with these ranges in kilometres.
struct SpatialParameters {
    double a11 = 1;
    double a21 = 0;
    double a22 = 1;
    std::array<double, 2> range{100, 100};
};

/// On the standardized scale.
struct Hyperparameters {
    TemporalParameters temporal;
    SpatialParameters spatial;
};

/// Their names in the posterior, where they are in the user's units.
const std::vector<std::string>& hyperparameterNames();
std::vector<double> inUserUnits(Hyperparameters standardized, const Standardization& standardization);

/// Every draw, chain after chain.
std::vector<Hyperparameters> hyperparameterDraws(const Posterior& posterior, const Standardization& standardization);

} // namespace aerofuse::downscaler
