#pragma once

#include "core/models/downscaler/pooled_effects.h"

namespace aerofuse::downscaler {

/// Predicts the normal distribution that has the posterior predictive mean and variance, as Murray et al. (2018) do.
std::unique_ptr<Forecaster> makeForecaster(std::shared_ptr<const PooledEffects> effects, double noiseVariance,
                                           const Terms& terms, const Standardization& standardization,
                                           const ForecastOptions& options);

} // namespace aerofuse::downscaler
