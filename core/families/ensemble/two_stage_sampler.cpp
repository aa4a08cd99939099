#include "core/families/ensemble/covariate_effects.h"
#include "core/families/ensemble/weight_posterior.h"
#include "core/families/ensemble/weight_process.h"
#include "core/mcmc/chains.h"
#include "core/mcmc/slice.h"

namespace aerofuse::ensemble {
namespace {

class SeparateWeightsChain final : public Chain {
public:
    SeparateWeightsChain(const MemberEvidence& evidence, int warmup, Random random)
        : evidence_(evidence), random_(random),
          levels_(2 * standardNormals(sizeOf(evidence.places()), evidence.contrasts().count(), random_)),
          effects_(evidence, warmup, random_) {}

    void iterate() override {
        const Matrix explained = evidence_.levelsFrom(effects_.values());
        for (int place = 0; place < levels_.rows(); ++place) {
            Vector trial = levels_.row(place).transpose();
            const auto logDensity = [&] {
                return evidence_.logLikelihood(place, trial, effects_.tilts()) +
                       logPrior(trial - explained.row(place).transpose());
            };
            double density = logDensity();
            for (int j = 0; j < trial.size(); ++j) {
                const auto along = [&](double x) {
                    trial[j] = x;
                    return logDensity();
                };
                sliceUpdate(levels_(place, j), density, along, 2, random_);
                trial[j] = levels_(place, j);
            }
        }
        const auto givenLevels = [&](const Matrix& effects, const Matrix& tilts) {
            const Matrix contrasts = levels_ - evidence_.levelsFrom(effects);
            double total = evidence_.logLikelihood(levels_, tilts);
            for (const auto place : contrasts.rowwise())
                total += logPrior(place.transpose());
            return total;
        };
        effects_.update(givenLevels, random_);
    }

    /// The process's parameters are filled in by the second stage.
    std::vector<double> draw() const override {
        return weightDraw(Vector::Zero(2), levels_, effects_.values(), evidence_);
    }

private:
    /// Uniform weights give the contrasts a density proportional to the weights' product.
    double logPrior(const Vector& contrasts) const {
        return evidence_.contrasts().weights(contrasts).array().log().sum();
    }

    const MemberEvidence& evidence_;
    Random random_;
    Matrix levels_;
    CovariateEffects effects_;
};

class KnownWeightsChain final : public Chain {
public:
    KnownWeightsChain(const SiteCorrelation& correlation, const Matrix& contrasts, int warmup, Random random,
                      const Task& task)
        : correlation_(correlation), contrasts_(contrasts), task_(task), random_(random),
          block_(WeightProcess::start(random_), warmup, 3) {}

    void iterate() override {
        const auto logDensity = [&](const Vector& x) {
            task_.checkCancelled();
            const WeightProcess process(correlation_, x);
            return process.ok() ? process.logDensity(contrasts_) : -infinity;
        };
        block_.update(logDensity, random_);
    }

    std::vector<double> draw() const override {
        return {std::exp(block_.position()[0]), std::exp(block_.position()[1])};
    }

private:
    const SiteCorrelation& correlation_;
    const Matrix& contrasts_;
    const Task& task_;
    Random random_;
    AdaptiveBlock block_;
};

} // namespace

Posterior sampleProcess(const SiteCorrelation& correlation, const Matrix& contrasts, const SamplingOptions& sampling,
                        const Random& random, const Task& task) {
    Posterior process{sampling.chains, sampling.draws, {}};
    process.addScalar("tau2");
    process.addScalar("rho");
    runChains(
        [&](Random own) {
            return std::make_unique<KnownWeightsChain>(correlation, contrasts, sampling.warmup, own, task);
        },
        sampling.warmup, random, process, task);
    return process;
}

void sampleInTwoStages(const MemberEvidence& evidence, const SiteCorrelation& correlation,
                       const SamplingOptions& sampling, Posterior& posterior, const Task& task) {
    const Random random(sampling.seed);
    runChains([&](Random own) { return std::make_unique<SeparateWeightsChain>(evidence, sampling.warmup, own); },
              sampling.warmup, random.stream(0), posterior, task.part(0.5));

    const Matrix medians = medianContrasts(contrastDraws(posterior, evidence.contrasts()), evidence.contrasts());
    Posterior process = sampleProcess(correlation, medians, sampling, random.stream(1), task.part(0.5));
    std::move(process.variables.begin(), process.variables.end(), posterior.variables.begin());
}

} // namespace aerofuse::ensemble
