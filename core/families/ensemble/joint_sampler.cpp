#include "core/base/errors.h"
#include "core/families/ensemble/covariate_effects.h"
#include "core/families/ensemble/weight_posterior.h"
#include "core/families/ensemble/weight_process.h"
#include "core/families/shared/patches.h"
#include "core/mcmc/chains.h"
#include "core/mcmc/metropolis.h"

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
    void learn(const MemberEvidence& evidence, const Matrix& q, const Matrix& tilts) {
        constexpr double step = 0.5;
        const double share = 2.0 / (++lessons_ + 1);
        for (int place = 0; place < q.rows(); ++place) {
            const Vector here = q.row(place).transpose();
            const double middle = evidence.logLikelihood(place, here, tilts);
            double curvature = 0;
            for (int j = 0; j < q.cols(); ++j) {
                const double above = evidence.logLikelihood(place, here + step * Vector::Unit(q.cols(), j), tilts);
                const double below = evidence.logLikelihood(place, here - step * Vector::Unit(q.cols(), j), tilts);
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

/// The process, and the posterior of the levels if the surrogate were the likelihood. `explained` is their prior mean.
class SurrogatePosterior {
public:
    SurrogatePosterior(WeightProcess process, const SparsePattern& pattern, const Surrogate& surrogate)
        : process_(std::move(process)), shift_(surrogate.shift()), precision_(process_.precision()) {
        if (!process_.ok())
            return;
        precision_.diagonal() += surrogate.precision();
        factor_.emplace(pattern, precision_);
    }

    bool ok() const { return factor_ && factor_->ok(); }
    const WeightProcess& process() const { return process_; }
    double halfLogDeterminant() const { return factor().halfLogDeterminant(); }

    Matrix standardize(const Matrix& levels, const Matrix& explained) const {
        return factor().forward(precision_.transpose() * levels - shiftWith(explained));
    }
    Matrix restore(const Matrix& deviates, const Matrix& explained) const {
        return factor().backward(deviates + factor().forward(shiftWith(explained)));
    }

private:
    const SparseCholesky& factor() const {
        if (!factor_ || !factor_->ok())
            throw NumericalError("The calculation broke down in the ensemble's weights. Try ESTIMATION=two-stage.");
        return *factor_;
    }
    Matrix shiftWith(const Matrix& explained) const {
        return explained.isZero(0) ? shift_ : Matrix(shift_ + process_.precision().transpose() * explained);
    }

    WeightProcess process_;
    Matrix shift_;
    SparseMatrix precision_;
    std::optional<SparseCholesky> factor_;
};

using PlaceGroups = std::vector<std::vector<int>>;

/// Divides the places into compact groups, several times and ever more coarsely.
PlaceGroups nestedGroups(const std::vector<Place>& places, const Task& task) {
    const std::vector<Station> stations = Patchwork(places, true, task).stations;
    PlaceGroups groups;
    for (const int size : {3, 7, 16, 40}) {
        for (const Patch& patch : patchesOf(stations, {size, size}, task))
            groups.emplace_back(patch.stations.begin(), patch.stations.begin() + patch.coreCount);
        if (size >= sizeOf(places))
            break;
    }
    return groups;
}

class JointWeightsChain final : public Chain {
public:
    JointWeightsChain(const MemberEvidence& evidence, const SiteCorrelation& correlation, const SparsePattern& pattern,
                      const PlaceGroups& groups, int warmup, Random random, const Task& task)
        : evidence_(evidence), correlation_(correlation), pattern_(pattern), groups_(groups), task_(task),
          lessonsLeft_(warmup * 3 / 4), random_(random), block_(WeightProcess::start(random_), warmup, 3),
          levels_(standardNormals(sizeOf(evidence.places()), evidence.contrasts().count(), random_)),
          effects_(evidence, warmup, random_), surrogate_(sizeOf(evidence.places()), evidence.contrasts().count()),
          current_(posteriorAt(block_.position())) {}

    void iterate() override {
        updateProcessAndEffects();
        updateAllPlaces();
        // Among hundreds of places, these local steps do nearly all the mixing.
        const int rounds = levels_.rows() > 100 ? 3 : 1;
        for (int round = 0; round < rounds; ++round) {
            updateEachPlace();
            updateEachGroup();
        }
        if (lessonsLeft_-- > 0) {
            surrogate_.learn(evidence_, levels_, effects_.tilts());
            current_ = {current_.process(), pattern_, surrogate_};
        }
    }

    std::vector<double> draw() const override {
        return weightDraw(block_.position(), levels_, effects_.values(), evidence_);
    }

private:
    SurrogatePosterior posteriorAt(const Vector& x) const { return {{correlation_, x}, pattern_, surrogate_}; }
    Matrix explained() const { return evidence_.levelsFrom(effects_.values()); }

    /// Moves τ² and ρ, then the effects, with the levels' deviates from the surrogate posterior held fixed. Were that
    /// exact, this would integrate the levels out.
    void updateProcessAndEffects() {
        const Matrix deviates = current_.standardize(levels_, explained());
        const auto logDensity = [&](const SurrogatePosterior& at, const Matrix& effects, const Matrix& tilts) {
            if (!at.ok())
                return -infinity;
            const Matrix mean = evidence_.levelsFrom(effects);
            const Matrix levels = at.restore(deviates, mean);
            const double logJacobian = -static_cast<double>(levels.cols()) * at.halfLogDeterminant();
            return at.process().logDensity(levels - mean) + evidence_.logLikelihood(levels, tilts) + logJacobian;
        };
        const Vector before = block_.position();
        const auto ofProcess = [&](const Vector& x) {
            task_.checkCancelled();
            return x == before ? logDensity(current_, effects_.values(), effects_.tilts())
                               : logDensity(posteriorAt(x), effects_.values(), effects_.tilts());
        };
        block_.update(ofProcess, random_);
        if (block_.position() != before)
            current_ = posteriorAt(block_.position());
        effects_.update(
            [&](const Matrix& effects, const Matrix& tilts) { return logDensity(current_, effects, tilts); }, random_);
        levels_ = current_.restore(deviates, explained());
    }

    /// Elliptical slice sampling (Murray, Adams and MacKay, 2010) around the surrogate posterior.
    void updateAllPlaces() {
        constexpr int mostShrinks = 60;
        const auto mismatch = [&](const Matrix& levels) {
            return evidence_.logLikelihood(levels, effects_.tilts()) - surrogate_.logLikelihood(levels);
        };
        const Matrix centre = current_.restore(Matrix::Zero(levels_.rows(), levels_.cols()), explained());
        const Matrix fresh =
            current_.restore(standardNormals(levels_.rows(), levels_.cols(), random_), explained()) - centre;
        const double height = mismatch(levels_) + std::log(random_.uniform());
        double angle = random_.uniform(0, 2 * pi);
        double lowest = angle - 2 * pi;
        double highest = angle;
        for (int shrink = 0; shrink < mostShrinks; ++shrink) {
            Matrix trial = centre + std::cos(angle) * (levels_ - centre) + std::sin(angle) * fresh;
            if (mismatch(trial) > height) {
                levels_ = std::move(trial);
                return;
            }
            (angle < 0 ? lowest : highest) = angle;
            angle = random_.uniform(lowest, highest);
        }
    }

    /// Random-walk steps that reach the long tails which the approximation lacks.
    void updateEachPlace() {
        constexpr int steps = 2;
        const SparseMatrix& priorPrecision = current_.process().precision();
        const Matrix mean = explained();
        for (int place = 0; place < levels_.rows(); ++place) {
            const double precision = priorPrecision.coeff(place, place);
            Vector here = levels_.row(place).transpose();
            Vector priorMean = here;
            for (int j = 0; j < here.size(); ++j)
                priorMean[j] -= priorPrecision.col(place).dot(levels_.col(j) - mean.col(j)) / precision;
            const auto logDensity = [&](const Vector& level) {
                return evidence_.logLikelihood(place, level, effects_.tilts()) -
                       0.5 * precision * (level - priorMean).squaredNorm();
            };
            const double reach =
                2.4 / std::sqrt((precision + surrogate_.precision()[place]) * static_cast<double>(here.size()));
            double density = logDensity(here);
            for (int step = 0; step < steps; ++step) {
                const Vector trial = here + reach * standardNormals(here.size(), 1, random_);
                const double trialDensity = logDensity(trial);
                if (acceptsMove(density, trialDensity, random_)) {
                    here = trial;
                    density = trialDensity;
                }
            }
            levels_.row(place) = here.transpose();
        }
    }

    /// Neighbours hold each other in place, and among hundreds of places a step of them all is short. So groups of
    /// neighbours step together, those farthest whose own rows say least.
    void updateEachGroup() {
        const SparseMatrix& priorPrecision = current_.process().precision();
        const Vector freedom = (1 + surrogate_.precision().array()).inverse();
        Matrix pull = priorPrecision.transpose() * (levels_ - explained());
        const auto likelihoodAt = [&](int place, const Vector& step) {
            return evidence_.logLikelihood(place, levels_.row(place).transpose() + freedom[place] * step,
                                           effects_.tilts());
        };
        Vector likelihoods(levels_.rows());
        for (int place = 0; place < levels_.rows(); ++place)
            likelihoods[place] = likelihoodAt(place, Vector::Zero(levels_.cols()));
        Vector trials = likelihoods;
        Vector direction = Vector::Zero(levels_.rows());
        for (const std::vector<int>& group : groups_) {
            for (const int place : group)
                direction[place] = freedom[place];
            double precision = 0;
            double information = 0;
            for (const int place : group) {
                precision += freedom[place] * priorPrecision.col(place).dot(direction);
                information += square(freedom[place]) * surrogate_.precision()[place];
            }
            const Vector step = standardNormals(levels_.cols(), 1, random_) *
                                (2 / std::sqrt((precision + information) * static_cast<double>(levels_.cols())));
            double gain = -0.5 * precision * step.squaredNorm();
            for (const int place : group) {
                direction[place] = 0;
                trials[place] = likelihoodAt(place, step);
                gain += trials[place] - likelihoods[place] - freedom[place] * pull.row(place).dot(step);
            }
            if (!acceptsMove(0, gain, random_))
                continue;
            for (const int place : group) {
                likelihoods[place] = trials[place];
                levels_.row(place) += freedom[place] * step.transpose();
                for (SparseMatrix::InnerIterator entry(priorPrecision, place); entry; ++entry)
                    pull.row(entry.row()) += entry.value() * freedom[place] * step.transpose();
            }
        }
    }

    const MemberEvidence& evidence_;
    const SiteCorrelation& correlation_;
    const SparsePattern& pattern_;
    const PlaceGroups& groups_;
    const Task& task_;
    int lessonsLeft_;
    Random random_;
    AdaptiveBlock block_;
    Matrix levels_;
    CovariateEffects effects_;
    Surrogate surrogate_;
    SurrogatePosterior current_;
};

} // namespace

void sampleJointly(const MemberEvidence& evidence, const SiteCorrelation& correlation, const SamplingOptions& sampling,
                   Posterior& posterior, const Task& task) {
    const SparsePattern pattern(correlation.pattern());
    const PlaceGroups groups = nestedGroups(evidence.places(), task);
    runChains(
        [&](Random own) {
            return std::make_unique<JointWeightsChain>(evidence, correlation, pattern, groups, sampling.warmup, own,
                                                       task);
        },
        sampling.warmup, Random(sampling.seed), posterior, task);
}

} // namespace aerofuse::ensemble
