#include "core/families/svc/gibbs_chain.h"

#include "core/base/errors.h"
#include "core/families/svc/reported_parameters.h"
#include "core/mcmc/metropolis.h"

#include <algorithm>
#include <utility>

namespace aerofuse::svc {
namespace {

[[noreturn]] void throwImpossibleState() {
    throw NumericalError("The sampler reached an impossible state. Check the table for extreme values.");
}

IndependenceSampler spatialSamplerFor(const Structure& structure, const SweepSchedule& schedule) {
    IndependenceSampler::Options options;
    options.proposalsPerUpdate = schedule.spatialProposals;
    if (structure.hasBothProcesses())
        options.ridge = Ridge{SpatialCoordinates::ridgeRegressors};
    return {SpatialCoordinates::sizeFor(structure), options};
}

IndependenceSampler temporalSamplerFor(const Structure& structure) {
    IndependenceSampler::Options options;
    options.proposalsPerUpdate = 2;
    return {TemporalCoordinates::sizeFor(structure), options};
}

} // namespace

SweepSchedule SweepSchedule::suiting(const Panel& panel) {
    SweepSchedule schedule;
    // Few sites leave the posterior far from normal, and missing readings hold the ranges back.
    if (panel.siteCount() < 100 || panel.readings.array().isNaN().count() > panel.readings.size() / 3) {
        schedule.sweepsPerIteration = 3;
        schedule.spatialProposals = 3;
        schedule.sweepsPerDayUpdate = 1;
        schedule.sweepsPerSwap = 2;
    }
    return schedule;
}

GibbsChain::GibbsChain(const SamplingProblem& problem, Random random)
    : problem_(problem), panel_(problem.panel), structure_(problem.structure),
      schedule_(SweepSchedule::suiting(panel_)), random_(random),
      state_(dispersedStart(structure_, panel_.dayCount(), random_)), source_(panel_.source),
      daily_(panel_.dayCount(), 2), spatialSampler_(spatialSamplerFor(structure_, schedule_)),
      temporalSampler_(temporalSamplerFor(structure_)),
      daySamplers_(panel_.dayCount(), IndependenceSampler(DayCoordinates::sizeFor(structure_))) {
    for (int day = 0; day < panel_.dayCount(); ++day) {
        const MissingSourcePrior& prior = problem.missingSource[day];
        source_(prior.sites, day) = prior.mean(prior.unknownOf);
    }
    days_ = statisticsOfDays(panel_, structure_, state_.parameters, source_, problem.task);
}

void GibbsChain::iterate() {
    for (int sweep = 0; sweep < schedule_.sweepsPerIteration; ++sweep, ++sweeps_) {
        KalmanFilter current = filter(state_.parameters, days_);
        if (!std::isfinite(current.logLikelihood()))
            throwImpossibleState();
        updateSpatialParameters(current);
        updateTemporalParameters(current);
        smoothed_ = current.smooth(KalmanFilter::Variances::unwanted, random_, problem_.task);
        for (int day = 0; day < panel_.dayCount(); ++day) {
            problem_.task.checkCancelled();
            if (!tuned_ || (day + sweeps_) % schedule_.sweepsPerDayUpdate == 0) {
                updateSource(day);
                updateRanges(day);
            }
        }
    }
    for (int day = 0; day < panel_.dayCount(); ++day)
        drawDailyCoefficients(day);
    if (problem_.grids.source)
        lattice_ = problem_.grids.source->model().posterior.draw(random_);
}

std::vector<double> GibbsChain::draw() const {
    return posteriorElements({state_.parameters, smoothed_.fixed, daily_, lattice_}, structure_);
}

Vector GibbsChain::imputedSource() const {
    Vector values(panel_.source.array().isNaN().count());
    Eigen::Index next = 0;
    for (int day = 0; day < panel_.dayCount(); ++day) {
        for (const int site : problem_.missingSource[day].sites)
            values[next++] = source_(site, day);
    }
    return values;
}

void GibbsChain::tuneTogether(std::vector<GibbsChain>& chains) {
    const auto tune = [&](const auto& samplerOf) {
        std::vector<IndependenceSampler*> samplers(chains.size());
        std::transform(chains.begin(), chains.end(), samplers.begin(), samplerOf);
        IndependenceSampler::tuneTogether(samplers);
    };
    tune([](GibbsChain& chain) { return &chain.spatialSampler_; });
    tune([](GibbsChain& chain) { return &chain.temporalSampler_; });
    for (int day = 0; day < chains.front().panel_.dayCount(); ++day)
        tune([day](GibbsChain& chain) { return &chain.daySamplers_[day]; });
    for (GibbsChain& chain : chains)
        chain.tuned_ = true;
}

KalmanFilter GibbsChain::filter(const Parameters& parameters, const std::vector<DayStatistics>& days) const {
    return {panel_, structure_, parameters, days, problem_.task};
}

void GibbsChain::updateSpatialParameters(KalmanFilter& current) {
    SpatialCoordinates coordinates(structure_, state_);
    ChainState trial = state_;
    std::vector<DayStatistics> trialDays;
    std::optional<KalmanFilter> trialFilter;
    const auto logDensity = [&](const Vector& x) {
        const double prior = coordinates.moveTo(x, trial);
        if (!std::isfinite(prior))
            return -infinity;
        trialFilter.reset();
        trialDays = statisticsOfDays(panel_, structure_, trial.parameters, source_, problem_.task);
        trialFilter = filter(trial.parameters, trialDays);
        return prior + trialFilter->logLikelihood();
    };
    const auto accept = [&] {
        state_ = trial;
        days_ = std::exchange(trialDays, {});
        current = std::move(*trialFilter);
    };
    Vector position = coordinates.origin();
    double density = coordinates.moveTo(position, trial) + current.logLikelihood();
    spatialSampler_.update(position, density, logDensity, accept, random_);

    // Where the source varies little the two processes can nearly stand in for each other, which makes two modes.
    if (structure_.hasBothProcesses() && sweeps_ % schedule_.sweepsPerSwap == 0) {
        const auto [swapped, logJacobian] = coordinates.swapProcesses(position);
        if (acceptsMove(density, logDensity(swapped), random_, logJacobian))
            accept();
    }
}

void GibbsChain::updateTemporalParameters(KalmanFilter& current) {
    const TemporalCoordinates coordinates(structure_, state_);
    Vector position = coordinates.origin();
    if (position.size() == 0)
        return;
    ChainState trial = state_;
    std::optional<KalmanFilter> trialFilter;
    const auto logDensity = [&](const Vector& x) {
        const double prior = coordinates.moveTo(x, trial);
        if (!std::isfinite(prior))
            return -infinity;
        trialFilter = filter(trial.parameters, days_);
        return prior + trialFilter->logLikelihood();
    };
    const auto accept = [&] {
        state_ = trial;
        current = std::move(*trialFilter);
    };
    double density = coordinates.moveTo(position, trial) + current.logLikelihood();
    temporalSampler_.update(position, density, logDensity, accept, random_);
}

void GibbsChain::updateSource(int day) {
    const MissingSourcePrior& prior = problem_.missingSource[day];
    if (prior.sites.empty())
        return;
    const Parameters& parameters = state_.parameters;
    const Vector innovation = innovationOf(smoothed_.draw, day, parameters.rho,
                                           panel_.design(structure_, day, source_.col(day)), smoothed_.fixed);
    source_.col(day) = imputeSource(DayProcess(structure_, parameters, day, source_.col(day)), parameters, innovation,
                                    smoothed_.fixed[1], panel_.distances, prior, random_);
    days_[day] = DayStatistics::of(panel_, structure_, parameters, day, source_.col(day));
}

void GibbsChain::updateRanges(int day) {
    const DayCoordinates coordinates(structure_, state_, day);
    ChainState trial = state_;
    DayStatistics trialDay;
    const auto logDensity = [&](const Vector& x) {
        const double prior = coordinates.moveTo(x, trial);
        trialDay = DayStatistics::of(panel_, structure_, trial.parameters, day, source_.col(day));
        return prior + regressionOn(day, trialDay).logLikelihood();
    };
    const auto accept = [&] {
        state_ = trial;
        days_[day] = std::exchange(trialDay, {});
    };
    Vector position = coordinates.origin();
    double density = coordinates.moveTo(position, trial) + regressionOn(day, days_[day]).logLikelihood();
    daySamplers_[day].update(position, density, logDensity, accept, random_);
}

void GibbsChain::drawDailyCoefficients(int day) {
    const DailyRegression regression = regressionOn(day, days_[day]);
    if (!std::isfinite(regression.logLikelihood()))
        throwImpossibleState();
    const Eigen::Vector2d means(structure_.isInitialDay(day) ? 0 : smoothed_.fixed[0], smoothed_.fixed[1]);
    daily_.row(day) = means + regression.draw(random_);
}

DailyRegression GibbsChain::regressionOn(int day, const DayStatistics& statistics) const {
    const double rho = state_.parameters.rho;
    const auto imputed = [&](int of) {
        return panel_.readings.col(of).array().isNaN().select(smoothed_.draw.col(of), 0);
    };
    Vector imputedPart = imputed(day);
    if (day > 0)
        imputedPart -= rho * Vector(imputed(day - 1));
    Vector terms(1 + smoothed_.fixed.size());
    terms << 1, smoothed_.fixed;
    return {statistics, innovationWeights(structure_, day, rho) * terms, imputedPart,
            structure_.dailyVariances(state_.parameters, day)};
}

} // namespace aerofuse::svc
