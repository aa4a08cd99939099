#pragma once

#include "core/mcmc/learned_proposal.h"

#include <functional>

namespace aerofuse {

/// Updates a few unconstrained parameters together. It starts with slice sampling, which needs no tuning, and learns
/// the posterior's centre and shape during warm-up. From then on it mixes independent Student-t proposals with
/// random-walk ones. The kernel is fixed once warm-up ends; if that was too short to learn from, slices continue.
class AdaptiveBlock {
public:
    /// May return minus infinity or NaN outside the support.
    using LogDensity = std::function<double(const Vector&)>;

    AdaptiveBlock(Vector start, int warmup, int proposalsPerUpdate);

    const Vector& position() const { return position_; }
    /// One iteration. The density may differ from call to call, as a Gibbs conditional does.
    void update(const LogDensity& logDensity, Random& random);

private:
    void sliceEachCoordinate(const LogDensity& logDensity, double density, Random& random);
    void propose(const LogDensity& logDensity, double density, Random& random);
    void learn();

    Vector position_;
    int warmup_;
    int proposalsPerUpdate_;
    int iteration_ = 0;
    std::vector<Vector> history_;
    LearnedProposal proposal_{4};
};

} // namespace aerofuse
