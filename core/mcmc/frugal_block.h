#pragma once

#include "core/mcmc/learned_proposal.h"

#include <functional>

namespace aerofuse {

/// A Metropolis update of a few unconstrained parameters whose density is costly: where AdaptiveBlock takes several
/// evaluations for each, it takes one for all. Early in warm-up it walks along each coordinate to find its scale. It
/// then learns a centre and shape, and mixes independent Student-t proposals with random-walk ones. The kernel is
/// fixed after `warmup` updates.
class FrugalBlock {
public:
    /// May return minus infinity or NaN outside the support.
    using LogDensity = std::function<double(const Vector&)>;

    FrugalBlock(int size, int warmup);

    /// `density` is that at `position`, before and after. `accept` is called whenever the point last evaluated
    /// becomes the position, so that the caller may keep what it computed there.
    void update(Vector& position, double& density, const LogDensity& logDensity, const std::function<void()>& accept,
                Random& random);

private:
    void learn();

    int warmup_;
    int walking_; ///< The number of updates that go along the coordinates.
    int updates_ = 0;
    Vector steps_;
    std::vector<Vector> history_;
    LearnedProposal proposal_{5};
};

} // namespace aerofuse
