#pragma once

#include "core/models/spacetime/latent_field.h"

namespace aerofuse::spacetime {

/// A model conditioned on some rows, at each of a few equally likely values of its hyperparameters.
struct Conditioned {
    Design design;
    LayoutPtr layout;
    std::vector<std::unique_ptr<LatentField>> points;

    Conditioned(const Structure& structure, LayoutPtr rows, const std::vector<Vector>& linked, const Task& task);

    /// Averaged over the points, whose disagreement counts as lasting variance.
    LatentMoments moments(const ForecastRequest& request, const std::vector<Matrix>& designs) const;
};
using ConditionedPtr = std::shared_ptr<const Conditioned>;

std::unique_ptr<Forecaster> makeForecaster(ConditionedPtr model, const ForecastOptions& options);

/// The daily intercept, where every source is zero and every covariate at its mean, and each source's slope.
std::vector<Effect> effectsOf(const ConditionedPtr& model);

} // namespace aerofuse::spacetime
