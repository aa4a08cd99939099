#pragma once

#include "core/families/downscaler/pooled_effects.h"

namespace aerofuse::downscaler {

/// Predicts the normal distribution that has the posterior predictive mean and variance, as Murray et al. (2018) do.
std::unique_ptr<Forecaster> makeForecaster(std::shared_ptr<const PooledEffects> effects, double noiseVariance,
                                           const Terms& terms, const Standardization& standardization,
                                           const ForecastOptions& options);

/// The intercept, where every predictor is zero, and the slope, at any place and day and in the user's units.
std::vector<Effect> localCoefficients(const std::shared_ptr<const PooledEffects>& effects, const Terms& terms,
                                      const Standardization& standardization);

} // namespace aerofuse::downscaler
