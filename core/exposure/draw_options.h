#pragma once

#include "core/model/forecaster.h"

namespace aerofuse {

/// For draws that are joint in space and time.
struct DrawOptions {
    static constexpr int fewest = 40; ///< For a 95% interval to have its ends among them.

    int seed = 1;
    int count = 256;
    Uncertainty uncertainty = Uncertainty::concentration;
};

} // namespace aerofuse
