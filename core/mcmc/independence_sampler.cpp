#include "core/mcmc/independence_sampler.h"

#include "core/base/numbers.h"
#include "core/mcmc/metropolis.h"

#include <algorithm>

namespace aerofuse {

IndependenceSampler::IndependenceSampler(int size, Options options)
    : options_(options), steps_(Vector::Constant(size, 0.5)) {}

void IndependenceSampler::update(Vector& position, double& density, const LogDensity& logDensity,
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
    if (ridgeProposal_ || studentProposal_.isLearned()) {
        for (int proposal = 0; proposal < options_.proposalsPerUpdate; ++proposal) {
            const auto [trial, correction] = propose(position, random);
            attempt(trial, correction);
        }
    } else {
        constexpr double wantedAcceptance = 0.35;
        const double learningRate = std::max(0.25, 1 - 0.02 * sizeOf(history_));
        for (Eigen::Index i = 0; i < position.size(); ++i) {
            // Steps of nearly one length waste no evaluation on a tiny move (Yang and Rodríguez, 2013).
            const double direction = random.uniform() < 0.5 ? -1 : 1;
            Vector trial = position;
            trial[i] += steps_[i] * direction * random.uniform(0.6, 1.4);
            const double surprise = (attempt(trial, 0) ? 1 : 0) - wantedAcceptance;
            if (adaptsSteps_)
                steps_[i] = std::min(steps_[i] * std::exp(surprise * learningRate), 3.0);
        }
    }
    history_.push_back(position);
}

LearnedProposal::Trial IndependenceSampler::propose(const Vector& from, Random& random) const {
    if (ridgeProposal_)
        return ridgeProposal_->propose(from, random);
    constexpr double shareOfWalks = 0.15;
    return random.uniform() < shareOfWalks ? studentProposal_.walk(from, random) : studentProposal_.jump(from, random);
}

void IndependenceSampler::tuneTogether(const std::vector<IndependenceSampler*>& samplers) {
    for (IndependenceSampler* sampler : samplers)
        sampler->adaptsSteps_ = false;
    constexpr int fewestUpdates = 30;
    const IndependenceSampler& first = *samplers.front();
    const int updates = sizeOf(first.history_);
    if (updates < fewestUpdates)
        return;
    // The early part of a chain still remembers its starting point.
    const int used = updates - std::max(fewestUpdates / 2, updates / 4);
    Matrix draws(first.steps_.size(), used * sizeOf(samplers));
    Vector meanSteps = Vector::Zero(first.steps_.size());
    int column = 0;
    for (const IndependenceSampler* sampler : samplers) {
        for (auto draw = sampler->history_.end() - used; draw != sampler->history_.end(); ++draw)
            draws.col(column++) = *draw;
        meanSteps += sampler->steps_ / sizeOf(samplers);
    }
    constexpr double conditionalSdsPerStep = 1.7;
    const Vector roughSd = meanSteps / conditionalSdsPerStep;
    // Short chains understate the posterior's spread, and a narrow proposal would keep them from finding that out.
    const double inflation = 1 + 10.0 / used;
    if (const std::optional<Ridge>& ridge = first.options_.ridge) {
        const RidgeProposal proposal(*ridge, draws, roughSd, inflation);
        for (IndependenceSampler* sampler : samplers)
            sampler->ridgeProposal_ = proposal;
    } else {
        const LearnedProposal proposal = LearnedProposal::fit(draws, roughSd, inflation);
        for (IndependenceSampler* sampler : samplers)
            sampler->studentProposal_ = proposal;
    }
}

} // namespace aerofuse
