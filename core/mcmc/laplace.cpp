#include "core/mcmc/laplace.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"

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

/// Newton's step, damped until no parameter moves further than the quadratic can be trusted.
Vector trustedStep(const Vector& gradient, const Matrix& information) {
    constexpr double longestMove = 1.2;
    for (double damping = 0;; damping = 2 * damping + 0.25) {
        Vector step = dampedFactor(information, damping).solve(gradient);
        if (!(step.cwiseAbs().maxCoeff() > longestMove))
            return step;
    }
}

/// The information only estimates the curvature. This is the BFGS update by the curvature that the last step met,
/// which saves the slow last steps along a ridge.
Matrix correctedBySecant(Matrix information, const Vector& step, const Vector& fallOfGradient) {
    const Vector expected = product(information, step);
    const double met = step.dot(fallOfGradient);
    const double estimated = step.dot(expected);
    if (estimated > 0 && met > 0.1 * estimated && met < 10 * estimated) {
        addProduct(information, -1 / estimated, expected, expected.transpose());
        addProduct(information, 1 / met, fallOfGradient, fallOfGradient.transpose());
    }
    return information;
}

} // namespace

Laplace approximateByLaplace(const SmoothPosterior& posterior, const Vector& start, int mostSteps, const Task& task) {
    constexpr int mostHalvings = 8;
    constexpr double closeEnough = 0.15; // In posterior SDs, over all parameters together.
    constexpr double shareOfRest = 0.2;

    Evaluation here = posterior.differentiableLikelihood(start);
    Laplace result{
        start, Matrix::Identity(start.size(), start.size()), here.logDensity + posterior.logPrior(start), {}};
    if (!std::isfinite(result.logDensity))
        throw NumericalError("The likelihood cannot be computed. Check the table for extreme values.");
    ModeChecks& checks = result.checks;
    double rest = 1;
    Vector step;
    Vector earlierGradient;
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
        if (checks.distance < closeEnough || checks.steps == mostSteps)
            break;

        const bool isNear = checks.steps > 0 && step.cwiseAbs().maxCoeff() < 0.6;
        step = trustedStep(slope.gradient,
                           isNear ? correctedBySecant(slope.information, step, earlierGradient - slope.gradient)
                                  : slope.information);
        earlierGradient = slope.gradient;
        bool rose = false;
        for (int halving = 0; halving < mostHalvings && !rose; ++halving) {
            step /= halving == 0 ? 1 : 2;
            here = {};
            here = posterior.differentiableLikelihood(result.mode + step);
            rose = here.logDensity + posterior.logPrior(result.mode + step) > result.logDensity;
            task.checkCancelled();
        }
        if (!rose)
            break;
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
