#pragma once

#include "core/families/downscaler/sufficient_statistics.h"

namespace aerofuse::downscaler {

/// Draws the hyperparameters, fixed effects and site effects. Day effects are never drawn: they are integrated out of
/// every step, as are the effects that each group of hyperparameters is confounded with.
Posterior samplePosterior(const SufficientStatistics& statistics, const Terms& terms,
                          const Standardization& standardization, const SamplingOptions& sampling, const Task& task);

/// The same for a large network, whose day and site effects are drawn in turn. Each group of hyperparameters is still
/// updated with its own effects integrated out.
Posterior samplePosterior(const SparseStatistics& statistics, const Terms& terms,
                          const Standardization& standardization, const SamplingOptions& sampling, const Task& task);

} // namespace aerofuse::downscaler
