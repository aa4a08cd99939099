#pragma once

#include "core/base/task.h"
#include "core/mcmc/posterior.h"
#include "core/stats/linear_algebra.h"

#include <functional>

namespace aerofuse {

/// The gradient of a log density, and an estimate of the negative of its Hessian.
struct Derivatives {
    Vector gradient;
    Matrix information;
};

/// A log density at one point, up to a constant. It is NaN where the calculation broke down.
struct Evaluation {
    double logDensity = missing;
    /// Costs several evaluations, and reuses the work of this one.
    std::function<Derivatives()> derivatives{};
};

/// A posterior over a few unconstrained parameters, with independent normal priors.
struct SmoothPosterior {
    Vector priorMean;
    Vector priorSd;
    /// Both must be safe to call from several threads. The second keeps what the derivatives need.
    std::function<double(const Vector&)> logLikelihood;
    std::function<Evaluation(const Vector&)> differentiableLikelihood;

    double logPrior(const Vector& x) const { return -0.5 * (x - priorMean).cwiseQuotient(priorSd).squaredNorm(); }
    double logDensity(const Vector& x) const { return logPrior(x) + logLikelihood(x); }
};

/// A normal distribution at a posterior's mode.
struct Laplace {
    Vector mode;
    Matrix root; ///< R, where RR' is the covariance.
    double logDensity = missing;
    ModeChecks checks;
};

/// Climbs from `start` by Newton's steps on the information. A search that fails still returns where it ended, and
/// its checks say so. Throws a NumericalError where the density cannot be computed at the start.
Laplace approximateByLaplace(const SmoothPosterior& posterior, const Vector& start, int mostSteps, const Task& task);

/// Compares the approximation with the posterior at `count` of its own draws, and adds that to its checks.
void checkImportanceWeights(const SmoothPosterior& posterior, int count, Random random, Laplace& laplace,
                            const Task& task);

} // namespace aerofuse
