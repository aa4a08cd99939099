#pragma once

#include "core/prediction/grid_prediction.h"

namespace aerofuse {

/// Each may be null, except the mean.
struct EffectSinks {
    StackSink* mean = nullptr;
    StackSink* sd = nullptr;
    /// 1 where the central interval lies above zero, −1 where below, and otherwise 0.
    StackSink* significance = nullptr;
    /// One band: the share of a cell's mapped days on which the effect is significant.
    StackSink* significantShare = nullptr;
};

/// The cells of one day.
struct SignificanceCount {
    std::int64_t mapped = 0;
    std::int64_t positive = 0;
    std::int64_t negative = 0;
};

/// Maps an effect on the request's cells and days, whose outputs and summary it ignores. Significance is judged for
/// each cell and day alone, at `level`. Returns a count per day, all zero without a significance sink.
std::vector<SignificanceCount> mapEffect(const Effect& effect, GridRequest request, double level,
                                         const EffectSinks& sinks, const Task& task);

} // namespace aerofuse
