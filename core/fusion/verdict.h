#pragma once

#include "core/fusion/automatic.h"

namespace aerofuse::automatic {

struct Assessment {
    std::vector<std::string> sentences;
    std::optional<Validation> validation; ///< The automatic model first, then the models that it is compared with.
};

/// Validates an automatic model in folds of sites that each repeat its choice, beside the raw sources, the monitors
/// alone, and the leading candidate without each source. `dayCount` is that of the table which its rows were taken
/// from.
Assessment assess(const ModelPtr& chosen, const AutoOptions& options, int dayCount, double level, const Task& task);

} // namespace aerofuse::automatic
