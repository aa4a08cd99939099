#pragma once

#include "core/families/svc/panel.h"

namespace aerofuse::svc {

/// The draws that predictions average over, with the source values that they imputed.
struct PredictionDraws {
    std::vector<int> indices; ///< Counted through all chains.
    Matrix imputed;           ///< A column per draw, and a row per NaN of the panel's source, day after day.
};

struct Sample {
    Posterior posterior;
    PredictionDraws forPrediction;
};

/// Throws an InputError where the chains would not fit in memory.
void requireSamplerMemory(const Table& rows, const SamplingOptions& sampling, const Task& task);

/// The posterior has more draws than the options ask for where those are the default and the chains needed more.
Sample samplePosterior(const Panel& panel, const Structure& structure, const SvcOptions& options,
                       const ModelGrids& grids, const Task& task);

} // namespace aerofuse::svc
