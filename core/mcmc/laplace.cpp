#include "core/mcmc/laplace.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"

#include <algorithm>
#include <optional>

namespace aerofuse {
namespace {

Derivatives withPrior(Derivatives ofLikelihood, const SmoothPosterior& posterior, const Vector& x) {
    const Vector precision = posterior.priorSd.cwiseAbs2().cwiseInverse();
    ofLikelihood.gradient += (posterior.priorMean - x).cwiseProduct(precision);
    ofLikelihood.information.diagonal() += precision;
    return ofLikelihood;
}

/// The information with as little added to its diagonal as makes it positive definite, and at least `damping`.
Cholesky dampedFactor(const Matrix& information, double damping) {
    for (;; damping = 2 * damping + 0.25) {
        Matrix damped = information;
        damped.diagonal().array() += damping;
        if (Cholesky factor(std::move(damped)); factor.ok())
            return factor;
    }
}

/// Newton's step, with `damping` raised until no parameter moves further than the quadratic can be trusted.
Vector trustedStep(const Vector& gradient, const Matrix& information, double damping) {
    constexpr double longestMove = 1.2;
    for (;; damping = 2 * damping + 0.25) {
        Vector step = dampedFactor(information, damping).solve(gradient);
        if (!(step.cwiseAbs().maxCoeff() > longestMove))
            return step;
    }
}

/// A step that was taken, and by how much the gradient fell along it.
struct Secant {
    Vector step;
    Vector fall;
};

/// The information only estimates the curvature. These are the BFGS updates by the curvatures that the last steps met,
/// which save the slow last steps along a ridge.
Matrix correctedBySecants(Matrix information, const std::vector<Secant>& secants) {
    for (const auto& [step, fall] : secants) {
        const Vector expected = product(information, step);
        const double met = step.dot(fall);
        const double estimated = step.dot(expected);
        if (estimated > 0 && met > 0.1 * estimated && met < 10 * estimated) {
            addProduct(information, -1 / estimated, expected, expected.transpose());
            addProduct(information, 1 / met, fall, fall.transpose());
        }
    }
    return information;
}

/// Shortens `step` until the density rises, and once more where a parabola shows that it went well past the top.
/// `slope` is the gradient along the whole step. The result is empty where the density never rose.
std::optional<Evaluation> searchLine(const SmoothPosterior& posterior, const Laplace& from, Vector& step, double slope,
                                     const Task& task) {
    constexpr int mostTrials = 8;
    for (int trial = 0; trial < mostTrials; ++trial) {
        Evaluation there = posterior.differentiableLikelihood(from.mode + step);
        task.checkCancelled();
        const double rise = there.logDensity + posterior.logPrior(from.mode + step) - from.logDensity;
        if (rise > (trial == 0 ? 0.25 * slope : 0))
            return there;
        const double share = std::isfinite(rise) ? std::clamp(slope / (2 * (slope - rise)), 0.2, 0.7) : 0.5;
        step *= share;
        slope *= share;
    }
    return std::nullopt;
}

} // namespace

Laplace approximateByLaplace(const SmoothPosterior& posterior, const Vector& start, int mostSteps, const Task& task) {
    // Distances are in posterior SDs, over all parameters together. A search that is slow settles for the second.
    constexpr double close = 0.15;
    constexpr double closeEnough = 0.35;
    constexpr int usualSteps = 5;
    constexpr int mostSecants = 4;
    constexpr double shareOfRest = 0.2;
    constexpr double deepCut = 0.35;
    constexpr double leastDamping = 8;

    Evaluation here = posterior.differentiableLikelihood(start);
    Laplace result{
        start, Matrix::Identity(start.size(), start.size()), here.logDensity + posterior.logPrior(start), {}};
    if (!std::isfinite(result.logDensity))
        throw NumericalError("The likelihood cannot be computed. Check the table for extreme values.");
    ModeChecks& checks = result.checks;
    double rest = 1;
    Vector step;
    Vector earlierGradient;
    std::vector<Secant> secants;
    double damping = 0;
    for (checks.steps = 0;; ++checks.steps) {
        const Derivatives slope = withPrior(here.derivatives(), posterior, result.mode);
        here = {};
        task.advance(shareOfRest * rest);
        rest *= 1 - shareOfRest;
        checks.positiveDefinite = false;
        checks.distance = infinity;
        if (!slope.gradient.allFinite() || !slope.information.allFinite())
            break;
        const Cholesky factor = dampedFactor(slope.information, 0);
        checks.positiveDefinite = Cholesky(slope.information).ok();
        checks.distance = factor.forward(slope.gradient).norm();
        result.root = factor.backward(Matrix::Identity(start.size(), start.size()));
        if (checks.distance < (checks.steps < usualSteps ? close : closeEnough) || checks.steps == mostSteps)
            break;

        // A long step says little about the curvature where it ends.
        if (checks.steps > 0 && step.cwiseAbs().maxCoeff() < 0.9)
            secants.push_back({step, earlierGradient - slope.gradient});
        if (sizeOf(secants) > mostSecants)
            secants.erase(secants.begin());
        step = damping > 0 ? trustedStep(slope.gradient, slope.information, damping)
                           : trustedStep(slope.gradient, correctedBySecants(slope.information, secants), 0);
        const double proposed = step.norm();
        earlierGradient = slope.gradient;
        std::optional<Evaluation> there = searchLine(posterior, result, step, step.dot(slope.gradient), task);
        if (!there)
            break;
        // A deep cut shows directions whose curvature the information misses. Damping holds back only those, where the
        // line search holds back all.
        damping = step.norm() < deepCut * proposed ? 2 * damping + leastDamping : damping / 2;
        here = std::move(*there);
        result.mode += step;
        result.logDensity = here.logDensity + posterior.logPrior(result.mode);
    }
    task.advance(rest);
    return result;
}

void checkImportanceWeights(const SmoothPosterior& posterior, int count, Random random, Laplace& laplace,
                            const Task& task) {
    const Matrix deviates = standardNormals(laplace.mode.size(), count, random);
    std::vector<double> rises(count);
    task.forEach(count, [&](int draw) {
        const double rise =
            posterior.logDensity(laplace.mode + product(laplace.root, deviates.col(draw))) - laplace.logDensity;
        rises[draw] = std::isnan(rise) ? -infinity : rise;
        task.advance(1.0 / count);
    });
    std::vector<double> logWeights(count);
    for (int draw = 0; draw < count; ++draw)
        logWeights[draw] = rises[draw] + 0.5 * deviates.col(draw).squaredNorm();
    const double largest = *std::max_element(logWeights.begin(), logWeights.end());
    double sum = 0;
    double squares = 0;
    for (const double logWeight : logWeights) {
        sum += std::exp(logWeight - largest);
        squares += std::exp(2 * (logWeight - largest));
    }
    laplace.checks.importanceDraws = count;
    laplace.checks.importanceEss = std::isfinite(largest) ? square(sum) / squares : 0;
    laplace.checks.highestRise = *std::max_element(rises.begin(), rises.end());
}

} // namespace aerofuse
