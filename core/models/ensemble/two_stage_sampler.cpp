#include "core/mcmc/adaptive_block.h"
#include "core/mcmc/chains.h"
#include "core/mcmc/slice.h"
#include "core/models/ensemble/weight_posterior.h"
#include "core/models/ensemble/weight_process.h"

namespace aerofuse::ensemble {
namespace {

class SeparateWeightsChain final : public Chain {
public:
    SeparateWeightsChain(const MemberEvidence& evidence, Random random)
        : evidence_(evidence), random_(random),
          contrasts_(2 * standardNormals(sizeOf(evidence.places()), evidence.contrasts().count(), random_)) {}

    void iterate() override {
        for (int place = 0; place < contrasts_.rows(); ++place) {
            Vector trial = contrasts_.row(place).transpose();
            // Uniform weights give the contrasts a density proportional to the weights' product.
            const auto logDensity = [&] {
                return evidence_.logLikelihood(place, trial) + evidence_.contrasts().weights(trial).array().log().sum();
            };
            double density = logDensity();
            for (int j = 0; j < trial.size(); ++j) {
                const auto along = [&](double x) {
                    trial[j] = x;
                    return logDensity();
                };
                sliceUpdate(contrasts_(place, j), density, along, 2, random_);
                trial[j] = contrasts_(place, j);
            }
        }
    }

    /// The process's parameters are filled in by the second stage.
    std::vector<double> draw() const override { return weightDraw(Vector::Zero(2), contrasts_, evidence_.contrasts()); }

private:
    const MemberEvidence& evidence_;
    Random random_;
    Matrix contrasts_;
};

class KnownWeightsChain final : public Chain {
public:
    KnownWeightsChain(const Matrix& distances, const Matrix& contrasts, int warmup, Random random)
        : distances_(distances), contrasts_(contrasts), random_(random),
          block_(WeightProcess::start(random_), warmup, 3) {}

    void iterate() override {
        const auto logDensity = [&](const Vector& x) {
            const WeightProcess process(distances_, x);
            return process.ok() ? process.logDensity(contrasts_) : -infinity;
        };
        block_.update(logDensity, random_);
    }

    std::vector<double> draw() const override {
        return {std::exp(block_.position()[0]), std::exp(block_.position()[1])};
    }

private:
    const Matrix& distances_;
    const Matrix& contrasts_;
    Random random_;
    AdaptiveBlock block_;
};

} // namespace

void sampleInTwoStages(const MemberEvidence& evidence, const SamplingOptions& sampling, Posterior& posterior,
                       const Task& task) {
    const Random random(sampling.seed);
    runChains([&](Random own) { return std::make_unique<SeparateWeightsChain>(evidence, own); }, sampling.warmup,
              random.stream(0), posterior, task.part(0.5));

    const Matrix medians = medianContrasts(contrastDraws(posterior, evidence.contrasts()), evidence.contrasts());
    const Matrix distances = chordsKm(evidence.places(), evidence.places());
    Posterior process{posterior.chains, posterior.draws, {posterior.variable("tau2"), posterior.variable("rho")}};
    runChains([&](Random own) { return std::make_unique<KnownWeightsChain>(distances, medians, sampling.warmup, own); },
              sampling.warmup, random.stream(1), process, task.part(0.5));
    std::move(process.variables.begin(), process.variables.end(), posterior.variables.begin());
}

} // namespace aerofuse::ensemble
