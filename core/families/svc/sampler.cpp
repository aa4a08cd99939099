#include "core/families/svc/sampler.h"

#include "core/base/errors.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/families/svc/coordinates.h"
#include "core/families/svc/kalman_filter.h"
#include "core/families/svc/reported_parameters.h"
#include "core/mcmc/chains.h"
#include "core/mcmc/frugal_block.h"
#include "core/mcmc/metropolis.h"

#include <algorithm>

namespace aerofuse::svc {
namespace {

/// What all chains share.
struct Problem {
    const Panel& panel;
    const Structure& structure;
    const ModelGrids& grids;
    std::vector<MissingSourcePrior> gaps;
    int sweepsPerIteration;
    int warmup;
    PredictionDraws& kept;
    int drawsPerChain;
    Task task;
};

/// A partially collapsed Gibbs sampler. A sweep moves the shared parameters with all but the source integrated out,
/// completes the readings, and then treats each day alone.
class SvcChain final : public Chain {
public:
    SvcChain(const Problem& problem, Random random)
        : problem_(problem), panel_(problem.panel), structure_(problem.structure), random_(random),
          point_(dispersedStart(structure_, panel_.dayCount(), random_)), source_(panel_.source),
          blocks_(blocksOf(structure_, problem.sweepsPerIteration == 1)), daily_(panel_.dayCount(), 2) {
        const int warmup = problem.warmup * problem.sweepsPerIteration;
        for (const Block& block : blocks_)
            blockKernels_.emplace_back(sizeOf(block.coordinates),
                                       warmup * (block.proposals[0] + block.proposals[1]) / 2);
        for (int process = 0; process < 2; ++process) {
            if (structure_.hasProcess(process))
                processes_.push_back(process);
        }
        for (int day = 0; day < panel_.dayCount(); ++day) {
            dayKernels_.emplace_back(sizeOf(processes_), warmup);
            const MissingSourcePrior& gaps = problem.gaps[day];
            source_(gaps.sites, day) = gaps.mean(gaps.unknownOf);
        }
    }

    void iterate() override {
        for (int sweep = 0; sweep < problem_.sweepsPerIteration; ++sweep, ++sweeps_) {
            updateShared();
            for (int day = 0; day < panel_.dayCount(); ++day)
                updateDay(day);
        }
        if (problem_.grids.source)
            lattice_ = problem_.grids.source->model().posterior.draw(random_);
    }

    std::vector<double> draw() const override {
        return posteriorElements({point_.parameters, smoothed_.fixed, daily_, lattice_}, structure_);
    }

    void recorded(int chain, int draw) override {
        const std::vector<int>& indices = problem_.kept.indices;
        const auto found = std::find(indices.begin(), indices.end(), chain * problem_.drawsPerChain + draw);
        if (found == indices.end())
            return;
        double* next = problem_.kept.imputed.col(found - indices.begin()).data();
        for (int day = 0; day < panel_.dayCount(); ++day) {
            for (const int site : problem_.gaps[day].sites)
                *next++ = source_(site, day);
        }
    }

private:
    void updateShared() {
        ChainState trial = point_;
        std::unique_ptr<KalmanFilter> filter;
        std::unique_ptr<KalmanFilter> trialFilter;
        const auto withLikelihood = [&](double prior) {
            if (!std::isfinite(prior))
                return -infinity;
            trialFilter = std::make_unique<KalmanFilter>(panel_, structure_, trial.parameters, source_, problem_.task);
            return prior + trialFilter->logLikelihood();
        };
        const auto accept = [&] {
            point_ = trial;
            filter = std::move(trialFilter);
        };
        if (!std::isfinite(withLikelihood(0)))
            throw NumericalError("The sampler reached an impossible state. Check the table for extreme values.");
        accept();
        for (int index = 0; index < sizeOf(blocks_); ++index) {
            const Block& block = blocks_[index];
            Vector all = block.system.coordinatesOf(point_, structure_);
            Vector own = all(block.coordinates);
            const auto priorAt = [&](const Vector& moved) {
                all(block.coordinates) = moved;
                trial = point_;
                return block.system.moveTo(all, structure_, trial);
            };
            double density = priorAt(own) + filter->logLikelihood();
            for (int proposal = 0; proposal < block.proposals[sweeps_ % 2]; ++proposal)
                blockKernels_[index].update(
                    own, density, [&](const Vector& moved) { return withLikelihood(priorAt(moved)); }, accept, random_);
        }
        // Where the source varies little the two processes can nearly stand in for each other, which makes two modes.
        if (structure_.hasBothProcesses() && (problem_.sweepsPerIteration > 1 || sweeps_ % 8 == 7)) {
            const Vector coordinates = coordinatesOf(point_, structure_);
            trial = point_;
            const double density = moveTo(coordinates, structure_, trial) + filter->logLikelihood();
            trial.scores.col(0).swap(trial.scores.col(1));
            const double swapped = withLikelihood(moveTo(withProcessesSwapped(coordinates), structure_, trial));
            if (acceptsMove(density, swapped, random_))
                accept();
        }
        smoothed_ = filter->smooth(false, random_, problem_.task);
    }

    void updateDay(int day) {
        problem_.task.checkCancelled();
        const Vector& fixed = smoothed_.fixed;
        const Vector innovation = innovationOf(smoothed_.draw, day, point_.parameters.rho,
                                               panel_.design(structure_, day, source_.col(day)), fixed);
        DayProcess process(structure_, point_.parameters, day, source_.col(day));
        const Cholesky factor = updateRanges(day, innovation, process);

        const Matrix whitened = factor.forward(process.withDailyCoefficients());
        Eigen::Matrix2d spread = -whitened.transpose() * whitened;
        spread.diagonal() += Eigen::Vector2d(process.dailyVariance[0], process.dailyVariance[1]);
        const double first = random_.normal() / std::sqrt(std::max(spread(0, 0), 1e-300));
        const double rest = std::sqrt(std::max(spread(1, 1) - square(spread(1, 0)) / spread(0, 0), 0.0));
        daily_.row(day) = (whitened.transpose() * factor.forward(innovation) + spread.col(0) * first).transpose();
        daily_(day, 0) += structure_.isInitialDay(day) ? 0 : fixed[0];
        daily_(day, 1) += fixed[1] + rest * random_.normal();

        // This step takes two more factors, and mixes faster than the others, so days take turns.
        if (!problem_.gaps[day].sites.empty() && (day + sweeps_) % 3 == 0)
            source_.col(day) = imputeSource(process, factor, innovation, fixed[1], point_.parameters, panel_.distances,
                                            problem_.gaps[day], random_);
    }

    /// Returns the factor of the process, which has the new ranges.
    Cholesky updateRanges(int day, const Vector& innovation, DayProcess& process) {
        // Scores move with those of the other days, so the kernel learns their departure from those.
        const Vector own = point_.scores(day, processes_).transpose();
        const Vector others = (point_.scores.colwise().sum()(processes_).transpose() - own) / (panel_.dayCount() - 1);
        Eigen::MatrixX2d scores = point_.scores;
        DayProcess trial = process;
        Cholesky factor{Matrix()};
        Cholesky trialFactor{Matrix()};
        const auto evaluate = [&](const Vector& departures) {
            double prior = 0;
            for (int i = 0; i < sizeOf(processes_); ++i) {
                const int k = processes_[i];
                scores(day, k) = others[i] + departures[i];
                trial.rangeKm[k] = structure_.rangeKm(scores(day, k));
                prior += structure_.logScorePrior(scores.col(k));
            }
            trialFactor = trial.factor(panel_.distances);
            return prior + logDensityUnder(trialFactor, innovation);
        };
        const auto accept = [&] {
            std::swap(factor, trialFactor);
            process.rangeKm = trial.rangeKm;
            point_.scores.row(day) = scores.row(day);
            point_.parameters.rangeKm.row(day) << trial.rangeKm[0], trial.rangeKm[1];
        };
        Vector departures = own - others;
        double density = evaluate(departures);
        accept();
        factor.require("a day's covariance");
        dayKernels_[day].update(departures, density, evaluate, accept, random_);
        return factor;
    }

    const Problem& problem_;
    const Panel& panel_;
    const Structure& structure_;
    Random random_;
    ChainState point_;
    Matrix source_;
    std::vector<Block> blocks_;
    std::vector<int> processes_;
    std::vector<FrugalBlock> blockKernels_;
    std::vector<FrugalBlock> dayKernels_;
    SmoothedReadings smoothed_;
    Eigen::MatrixX2d daily_;
    LatticeParameters lattice_;
    int sweeps_ = 0;
};

/// Evenly spaced. A small network leaves more to the parameters and is cheaper to predict from, so it gets more.
std::vector<int> drawsToKeep(int sites, int draws) {
    const int count = std::min(draws, std::clamp(12000 / sites, 24, 128));
    std::vector<int> indices(count);
    for (int i = 0; i < count; ++i)
        indices[i] = static_cast<int>((i + 0.5) * draws / count);
    return indices;
}

} // namespace

void requireSamplerMemory(const Table& rows, const SamplingOptions& sampling, const Task& task) {
    const DayRange range = rows.dayRange();
    const double days = range.length();
    const double sites = sizeOf(rows.sites);
    const double chains = std::min(sampling.chains, task.threads());
    const double latentPerDay = sites - rows.rowCount() / days;
    // Prediction keeps two factors a day, which is more than the source's gaps take here.
    requireMemory(sizeof(double) * (square(sites) * (2 * days + 6 * chains) + 2 * chains * days * square(latentPerDay) +
                                    4.0 * days * sampling.chains * sampling.draws),
                  text("A model of ", sites, " sites on ", days, " days"),
                  "Fit shorter periods or smaller regions, and check for a mistyped date.");
}

Sample samplePosterior(const Panel& panel, const Structure& structure, const SvcOptions& options,
                       const ModelGrids& grids, const Task& task) {
    const SamplingOptions& sampling = options.sampling;
    Sample sample{emptyPosterior(structure, options.terms, panel, sampling),
                  {drawsToKeep(panel.siteCount(), sampling.chains * sampling.draws), {}}};
    sample.forPrediction.imputed.resize(panel.source.array().isNaN().count(), sizeOf(sample.forPrediction.indices));
    // Latent readings hold the ranges back, and few sites leave the posterior far from normal.
    const bool slow = panel.siteCount() < 100 || panel.readings.array().isNaN().count() > panel.readings.size() / 3;
    const Problem problem{panel,
                          structure,
                          grids,
                          missingSourcePriors(panel, grids, structure, task.part(0.03)),
                          slow ? 3 : 1,
                          sampling.warmup,
                          sample.forPrediction,
                          sampling.draws,
                          task};
    runChains([&](Random random) { return std::make_unique<SvcChain>(problem, random); }, sampling.warmup,
              Random(sampling.seed), sample.posterior, task.part(0.97));
    return sample;
}

} // namespace aerofuse::svc
