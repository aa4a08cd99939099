#pragma once

#include "core/mcmc/ridge_proposal.h"

#include <functional>
#include <optional>

namespace aerofuse {

/// An adaptive independence Metropolis-Hastings sampler for a few unconstrained parameters whose density is costly:
/// where AdaptiveBlock takes several evaluations for each parameter, it takes one for all. Until it is first tuned it
/// walks along each coordinate to find its scale. From then on it mixes independent proposals with random-walk ones,
/// and changes only when it is tuned again.
class IndependenceSampler {
public:
    /// May return minus infinity or NaN outside the support.
    using LogDensity = std::function<double(const Vector&)>;

    struct Options {
        int proposalsPerUpdate = 1;
        std::optional<Ridge> ridge; ///< Without one, proposals are Student-t.
    };

    explicit IndependenceSampler(int size) : IndependenceSampler(size, Options()) {}
    IndependenceSampler(int size, Options options);

    /// `density` is that at `position`, before and after. `accept` is called whenever the point last evaluated
    /// becomes the position, so that the caller may keep what it computed there.
    void update(Vector& position, double& density, const LogDensity& logDensity, const std::function<void()>& accept,
                Random& random);

    /// Gives the samplers of several chains one proposal, fitted to the draws of all. A chain alone would learn only
    /// the part of the posterior that it had seen, and then stay there. Too few draws only fix the steps of the walk.
    static void tuneTogether(const std::vector<IndependenceSampler*>& samplers);

private:
    LearnedProposal::Trial propose(const Vector& from, Random& random) const;

    Options options_;
    Vector steps_;
    bool adaptsSteps_ = true;
    std::vector<Vector> history_;
    LearnedProposal studentProposal_{};
    std::optional<RidgeProposal> ridgeProposal_;
};

} // namespace aerofuse
