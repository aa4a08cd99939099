#include "core/mcmc/adaptive_block.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/mcmc/metropolis.h"
#include "core/mcmc/slice.h"

#include <Eigen/Cholesky>

namespace aerofuse {

AdaptiveBlock::AdaptiveBlock(Vector start, int warmup, int proposalsPerUpdate)
    : position_(std::move(start)), warmup_(warmup), proposalsPerUpdate_(proposalsPerUpdate) {}

void AdaptiveBlock::update(const LogDensity& logDensity, Random& random) {
    const double density = logDensity(position_);
    if (!std::isfinite(density))
        throw NumericalError("The sampler reached an impossible state. Check the table for extreme values, and leave "
                             "out predictors that nearly repeat each other.");
    const auto usable = [&](const Vector& x) {
        const double value = logDensity(x);
        return std::isfinite(value) ? value : -infinity;
    };
    proposal_.isLearned() ? propose(usable, density, random) : sliceEachCoordinate(usable, density, random);

    constexpr int fewestSlices = 60;
    constexpr int iterationsPerLesson = 20;
    if (++iteration_ > warmup_)
        return;
    history_.push_back(position_);
    if (iteration_ >= fewestSlices && (iteration_ % iterationsPerLesson == 0 || iteration_ == warmup_))
        learn();
}

void AdaptiveBlock::sliceEachCoordinate(const LogDensity& logDensity, double density, Random& random) {
    for (Eigen::Index i = 0; i < position_.size(); ++i) {
        Vector trial = position_;
        const auto along = [&](double x) {
            trial[i] = x;
            return logDensity(trial);
        };
        sliceUpdate(position_[i], density, along, 1.5, random);
    }
}

void AdaptiveBlock::propose(const LogDensity& logDensity, double density, Random& random) {
    for (int step = 0; step < proposalsPerUpdate_; ++step) {
        const auto [trial, correction] =
            step % 3 == 2 ? proposal_.walk(position_, random) : proposal_.jump(position_, random);
        const double trialDensity = logDensity(trial);
        if (acceptsMove(density, trialDensity, random, correction)) {
            position_ = trial;
            density = trialDensity;
        }
    }
}

void AdaptiveBlock::learn() {
    // The first fifth still remembers the starting point.
    const int first = sizeOf(history_) / 5;
    Matrix sample(position_.size(), sizeOf(history_) - first);
    for (int i = first; i < sizeOf(history_); ++i)
        sample.col(i - first) = history_[i];
    const Vector centre = sample.rowwise().mean();
    sample.colwise() -= centre;
    Matrix covariance = sample * sample.transpose() / static_cast<double>(sample.cols() - 1);
    covariance.diagonal() *= 1 + 5.0 / static_cast<double>(sample.cols());
    const Eigen::LLT<Matrix> factor(covariance);
    if (factor.info() == Eigen::Success) {
        proposal_.centre = centre;
        proposal_.root = factor.matrixL();
    }
}

} // namespace aerofuse
