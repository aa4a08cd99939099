#pragma once

#include "core/families/svc/coordinates.h"
#include "core/families/svc/kalman_filter.h"
#include "core/families/svc/missing_source.h"
#include "core/mcmc/independence_sampler.h"

namespace aerofuse::svc {

/// What all chains share.
struct SamplingProblem {
    const Panel& panel;
    const Structure& structure;
    const ModelGrids& grids;
    std::vector<MissingSourcePrior> missingSource; ///< By day.
    Task task;
};

/// How much work an iteration does.
struct SweepSchedule {
    static SweepSchedule suiting(const Panel& panel);

    int sweepsPerIteration = 1;
    int spatialProposals = 2;
    int sweepsPerDayUpdate = 2; ///< Days take turns to update their ranges and their source.
    int sweepsPerSwap = 8;
};

/// One chain of a partially collapsed Gibbs sampler. A sweep moves the shared parameters with all but the source and
/// the ranges integrated out, draws the missing readings, and then treats each day alone.
class GibbsChain {
public:
    /// The problem must outlive it.
    GibbsChain(const SamplingProblem& problem, Random random);

    void iterate();
    /// The current draw of every variable of the posterior, joined in order.
    std::vector<double> draw() const;
    /// The current source values where the panel has none, day after day.
    Vector imputedSource() const;

    /// Fits all chains' proposals to their pooled draws.
    static void tuneTogether(std::vector<GibbsChain>& chains);

private:
    KalmanFilter filter(const Parameters& parameters, const std::vector<DayStatistics>& days) const;
    void updateSpatialParameters(KalmanFilter& current);
    void updateTemporalParameters(KalmanFilter& current);
    void updateSource(int day);
    void updateRanges(int day);
    void drawDailyCoefficients(int day);
    DailyRegression regressionOn(int day, const DayStatistics& statistics) const;

    const SamplingProblem& problem_;
    const Panel& panel_;
    const Structure& structure_;
    SweepSchedule schedule_;
    Random random_;
    int sweeps_ = 0;
    bool tuned_ = false;

    ChainState state_;
    Matrix source_;
    std::vector<DayStatistics> days_; ///< Always those of `state_` and `source_`.
    SmoothedReadings smoothed_;
    Eigen::MatrixX2d daily_;
    LatticeParameters lattice_;

    IndependenceSampler spatialSampler_;
    IndependenceSampler temporalSampler_;
    std::vector<IndependenceSampler> daySamplers_;
};

} // namespace aerofuse::svc
