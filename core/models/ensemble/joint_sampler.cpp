#include "core/mcmc/adaptive_block.h"
#include "core/mcmc/chains.h"
#include "core/models/ensemble/weight_posterior.h"
#include "core/models/ensemble/weight_process.h"

namespace aerofuse::ensemble {
namespace {

/// A Gaussian stand-in for each place's likelihood, exp(shift·q − precision·q² / 2), learned during warm-up. It only
/// shapes the moves: every acceptance uses the true likelihood.
class Surrogate {
public:
    Surrogate(int places, int contrasts)
        : precision_(Vector::Zero(places)), shift_(Matrix::Zero(places, contrasts)), curvature_(precision_),
          slope_(shift_), position_(shift_) {}

    const Vector& precision() const { return precision_; }
    const Matrix& shift() const { return shift_; }
    double logLikelihood(const Matrix& q) const {
        return shift_.cwiseProduct(q).sum() - 0.5 * precision_.dot(q.rowwise().squaredNorm());
    }

    /// Matches the likelihood's mean slope and curvature over the draws so far, the later ones counting more.
    void learn(const MemberEvidence& evidence, const Matrix& q) {
        constexpr double step = 0.5;
        const double share = 2.0 / (++lessons_ + 1);
        for (int place = 0; place < q.rows(); ++place) {
            const Vector here = q.row(place).transpose();
            const double middle = evidence.logLikelihood(place, here);
            double curvature = 0;
            for (int j = 0; j < q.cols(); ++j) {
                const double above = evidence.logLikelihood(place, here + step * Vector::Unit(q.cols(), j));
                const double below = evidence.logLikelihood(place, here - step * Vector::Unit(q.cols(), j));
                slope_(place, j) += share * ((above - below) / (2 * step) - slope_(place, j));
                curvature += (2 * middle - above - below) / square(step) / static_cast<double>(q.cols());
            }
            curvature_[place] += share * (curvature - curvature_[place]);
        }
        position_ += share * (q - position_);
        precision_ = curvature_.cwiseMax(0);
        shift_ = precision_.asDiagonal() * position_ + slope_;
    }

private:
    Vector precision_;
    Matrix shift_;
    Vector curvature_;
    Matrix slope_;
    Matrix position_;
    int lessons_ = 0;
};

/// The posterior of the contrasts if the surrogate were the likelihood.
class Approximation {
public:
    Approximation(Matrix priorPrecision, const Surrogate& surrogate)
        : factor_(std::move(priorPrecision += surrogate.precision().asDiagonal())) {
        if (factor_.ok())
            whitenedMean_ = factor_.forward(surrogate.shift());
    }

    const Cholesky& factor() const { return factor_; }
    Matrix standardize(const Matrix& q) const { return factor_.timesUpper(q) - whitenedMean_; }
    Matrix restore(const Matrix& deviates) const { return factor_.backward(deviates + whitenedMean_); }

private:
    Cholesky factor_;
    Matrix whitenedMean_;
};

class JointWeightsChain final : public Chain {
public:
    JointWeightsChain(const MemberEvidence& evidence, const Matrix& distances, int warmup, Random random)
        : evidence_(evidence), distances_(distances), lessonsLeft_(warmup * 3 / 4), random_(random),
          block_(WeightProcess::start(random_), warmup, 3),
          contrasts_(standardNormals(distances.rows(), evidence.contrasts().count(), random_)),
          surrogate_(sizeOf(evidence.places()), evidence.contrasts().count()),
          priorPrecision_(WeightProcess(distances, block_.position()).precision()) {}

    void iterate() override {
        updateProcess();
        updateAllPlaces();
        updateEachPlace();
        if (lessonsLeft_-- > 0)
            surrogate_.learn(evidence_, contrasts_);
    }

    std::vector<double> draw() const override {
        return weightDraw(block_.position(), contrasts_, evidence_.contrasts());
    }

private:
    double logLikelihood(const Matrix& q) const {
        double total = 0;
        for (int place = 0; place < q.rows(); ++place)
            total += evidence_.logLikelihood(place, q.row(place).transpose());
        return total;
    }

    /// Moves τ² and ρ with the contrasts' deviates from the approximation held fixed. Were it exact, this would
    /// integrate the contrasts out.
    void updateProcess() {
        const Matrix deviates = Approximation(priorPrecision_, surrogate_).standardize(contrasts_);
        const auto logDensity = [&](const Vector& x) {
            const WeightProcess process(distances_, x);
            if (!process.ok())
                return -infinity;
            const Approximation approximation(process.precision(), surrogate_);
            if (!approximation.factor().ok())
                return -infinity;
            const Matrix q = approximation.restore(deviates);
            const double logJacobian = -static_cast<double>(q.cols()) * approximation.factor().halfLogDeterminant();
            return process.logDensity(q) + logLikelihood(q) + logJacobian;
        };
        block_.update(logDensity, random_);
        priorPrecision_ = WeightProcess(distances_, block_.position()).precision();
        contrasts_ = Approximation(priorPrecision_, surrogate_).restore(deviates);
    }

    /// Elliptical slice sampling (Murray, Adams and MacKay, 2010) around the approximation.
    void updateAllPlaces() {
        constexpr int mostShrinks = 60;
        const Approximation approximation(priorPrecision_, surrogate_);
        const auto mismatch = [&](const Matrix& q) { return logLikelihood(q) - surrogate_.logLikelihood(q); };
        const Matrix current = approximation.standardize(contrasts_);
        const Matrix fresh = standardNormals(current.rows(), current.cols(), random_);
        const double level = mismatch(contrasts_) + std::log(random_.uniform());
        double angle = random_.uniform(0, 2 * pi);
        double lowest = angle - 2 * pi;
        double highest = angle;
        for (int shrink = 0; shrink < mostShrinks; ++shrink) {
            Matrix trial = approximation.restore(std::cos(angle) * current + std::sin(angle) * fresh);
            if (mismatch(trial) > level) {
                contrasts_ = std::move(trial);
                return;
            }
            (angle < 0 ? lowest : highest) = angle;
            angle = random_.uniform(lowest, highest);
        }
    }

    /// Random-walk steps that reach the long tails which the approximation lacks.
    void updateEachPlace() {
        constexpr int steps = 2;
        for (int place = 0; place < contrasts_.rows(); ++place) {
            const double precision = priorPrecision_(place, place);
            Vector here = contrasts_.row(place).transpose();
            const Vector priorMean = here - contrasts_.transpose().lazyProduct(priorPrecision_.col(place)) / precision;
            const auto logDensity = [&](const Vector& q) {
                return evidence_.logLikelihood(place, q) - 0.5 * precision * (q - priorMean).squaredNorm();
            };
            const double reach =
                2.4 / std::sqrt((precision + surrogate_.precision()[place]) * static_cast<double>(here.size()));
            double density = logDensity(here);
            for (int step = 0; step < steps; ++step) {
                const Vector trial = here + reach * standardNormals(here.size(), 1, random_);
                const double trialDensity = logDensity(trial);
                if (std::log(random_.uniform()) < trialDensity - density) {
                    here = trial;
                    density = trialDensity;
                }
            }
            contrasts_.row(place) = here.transpose();
        }
    }

    const MemberEvidence& evidence_;
    const Matrix& distances_;
    int lessonsLeft_;
    Random random_;
    AdaptiveBlock block_;
    Matrix contrasts_;
    Surrogate surrogate_;
    Matrix priorPrecision_;
};

} // namespace

void sampleJointly(const MemberEvidence& evidence, const SamplingOptions& sampling, Posterior& posterior,
                   const Task& task) {
    const Matrix distances = chordsKm(evidence.places(), evidence.places());
    runChains(
        [&](Random own) { return std::make_unique<JointWeightsChain>(evidence, distances, sampling.warmup, own); },
        sampling.warmup, Random(sampling.seed), posterior, task);
}

} // namespace aerofuse::ensemble
