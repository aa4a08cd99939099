#pragma once

#include "core/base/task.h"
#include "core/mcmc/posterior.h"
#include "core/stats/random.h"

#include <memory>

namespace aerofuse {

/// One Markov chain, with its own random stream and starting point.
class Chain {
public:
    virtual ~Chain() = default;
    virtual void iterate() = 0;
    /// The current draw of every variable of the posterior, joined in order.
    virtual std::vector<double> draw() const = 0;
    /// Called once that draw is stored, for a chain that keeps more of some draws.
    virtual void recorded(int /*chain*/, int /*draw*/) {}
};

/// Fills a posterior whose variables are declared, a chain per thread. Chain c gets `random.stream(c)`.
void runChains(const std::function<std::unique_ptr<Chain>(Random)>& startChain, int warmup, const Random& random,
               Posterior& posterior, const Task& task);

} // namespace aerofuse
