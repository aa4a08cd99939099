#include "core/mcmc/chains.h"

namespace aerofuse {

void runChains(const std::function<std::unique_ptr<Chain>(Random)>& startChain, int warmup, const Random& random,
               Posterior& posterior, const Task& task) {
    const double share = 1.0 / posterior.chains / (warmup + posterior.draws);
    task.forEach(posterior.chains, [&](int index) {
        const std::unique_ptr<Chain> chain = startChain(random.stream(index));
        for (int draw = -warmup; draw < posterior.draws; ++draw) {
            chain->iterate();
            if (draw >= 0) {
                posterior.record(index, draw, chain->draw());
                chain->recorded(index, draw);
            }
            task.advance(share);
        }
    });
}

} // namespace aerofuse
