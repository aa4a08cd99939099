#pragma once

#include "core/models/downscaler/hyperparameters.h"
#include "core/models/downscaler/sufficient_statistics.h"

namespace aerofuse::downscaler {

/// What prediction keeps of the hyperparameters' posterior.
struct HyperparameterSummary {
    std::vector<Hyperparameters> points; ///< Equally weighted.
    double noiseVariance = 0;            ///< The mean of all draws.
};

/// Predicts the normal distribution that has the posterior predictive mean and variance, as Murray et al. (2018) do.
/// All effects are integrated exactly at each point of the hyperparameters.
std::unique_ptr<Forecaster> makeForecaster(const SufficientStatistics& statistics, const Terms& terms,
                                           const Standardization& standardization, const HyperparameterSummary& summary,
                                           const ForecastOptions& options, const Task& task);

} // namespace aerofuse::downscaler
