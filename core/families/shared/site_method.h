#pragma once

#include "core/base/task.h"
#include "core/families/shared/approximation.h"
#include "core/mcmc/posterior.h"

namespace aerofuse {

/// How a model computed its Gaussian processes over sites. A fit decides it once, so that folds and predictions agree.
struct SiteMethod {
    Approximation asked = Approximation::automatic;
    bool vecchia = false;

    /// Logs the choice. Throws an InputError where the draws, or an exact calculation that was asked for, would not
    /// fit in memory.
    static SiteMethod choose(Approximation asked, int places, const SamplingOptions& sampling, const Task& task);

    void store(Tree& tree) const;
    static SiteMethod load(const Tree& tree);
};

} // namespace aerofuse
