#include "core/mcmc/frugal_block.h"

#include "core/base/numbers.h"
#include "core/mcmc/metropolis.h"

#include <algorithm>

namespace aerofuse {

FrugalBlock::FrugalBlock(int size, int warmup)
    : warmup_(warmup), walking_(std::clamp(warmup / 2, 30, 100)), steps_(Vector::Constant(size, 0.5)) {}

void FrugalBlock::update(Vector& position, double& density, const LogDensity& logDensity,
                         const std::function<void()>& accept, Random& random) {
    const auto attempt = [&](const Vector& trial, double correction) {
        const double trialDensity = logDensity(trial);
        if (!acceptsMove(density, trialDensity, random, correction))
            return false;
        position = trial;
        density = trialDensity;
        accept();
        return true;
    };
    const Eigen::Index size = position.size();
    const bool adapting = updates_ < warmup_;
    if (!proposal_.isLearned()) {
        for (Eigen::Index i = 0; i < size; ++i) {
            // Steps of nearly one length waste no evaluation on a tiny move (Yang and Rodríguez, 2013).
            Vector trial = position;
            trial[i] += steps_[i] * (random.uniform() < 0.5 ? -1 : 1) * random.uniform(0.6, 1.4);
            const double surprise = (attempt(trial, 0) ? 1 : 0) - 0.35;
            if (adapting)
                steps_[i] = std::min(steps_[i] * std::exp(surprise * std::max(0.25, 1 - 0.02 * updates_)), 3.0);
        }
    } else {
        const auto [trial, correction] =
            random.uniform() < 0.25 ? proposal_.walk(position, random) : proposal_.jump(position, random);
        attempt(trial, correction);
    }
    if (!adapting)
        return;
    history_.push_back(position);
    if (++updates_ >= walking_ && (updates_ % 5 == 0 || updates_ == warmup_))
        learn();
}

void FrugalBlock::learn() {
    // The early part still remembers the starting point.
    const int first = std::max(walking_ / 2, sizeOf(history_) / 4);
    Matrix sample(steps_.size(), sizeOf(history_) - first);
    for (int i = first; i < sizeOf(history_); ++i)
        sample.col(i - first) = history_[i];
    proposal_.centre = sample.rowwise().mean();
    sample.colwise() -= proposal_.centre;
    // The steps, which settle near two conditional SDs, count as a few draws more.
    constexpr double stepsWeight = 8;
    Matrix covariance = sample.lazyProduct(sample.transpose());
    covariance.diagonal() += stepsWeight * (steps_ / 1.7).cwiseAbs2();
    covariance /= static_cast<double>(sample.cols()) + stepsWeight;
    const Eigen::Index size = steps_.size();
    proposal_.root =
        Cholesky(covariance).require("the sampler's tuning").timesUpper(Matrix::Identity(size, size)).transpose();
}

} // namespace aerofuse
