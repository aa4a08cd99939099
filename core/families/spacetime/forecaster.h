#pragma once

#include "core/families/spacetime/conditioned.h"

namespace aerofuse::spacetime {

std::unique_ptr<Forecaster> makeForecaster(ConditionedPtr model, const ForecastOptions& options);

/// The daily intercept, where every source is zero and every covariate at its mean, and each source's slope.
std::vector<Effect> effectsOf(const ConditionedPtr& model);

} // namespace aerofuse::spacetime
