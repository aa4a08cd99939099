#pragma once

#include "core/base/numbers.h"
#include "core/data/tree.h"

#include <cmath>

namespace aerofuse {

/// Whether a search found a posterior's mode, and how well the normal distribution there stands for the posterior.
struct ModeChecks {
    static constexpr double farthest = 0.5;    ///< Of `distance`.
    static constexpr double largestRise = 0.5; ///< Of `highestRise`.

    int steps = 0;
    /// How far the gradient says the mode still is, in posterior SDs over all parameters together. NaN in a model file
    /// that does not record it.
    double distance = missing;
    bool positiveDefinite = true; ///< Of the information.

    int importanceDraws = 0;        ///< Zero where the weights were not computed.
    double importanceEss = missing; ///< Kish's effective number of those draws.
    double highestRise = -infinity; ///< By how much the best of them has a higher log density than the mode.

    bool known() const { return !std::isnan(distance); }
    bool passed() const { return !(distance > farthest) && positiveDefinite && !(highestRise > largestRise); }

    void store(Tree& tree) const;
    static ModeChecks load(const Tree& tree);
};

} // namespace aerofuse
