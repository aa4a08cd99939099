#pragma once

#include "core/base/task.h"
#include "core/stats/linear_algebra.h"

#include <functional>

namespace aerofuse {

/// A Gaussian likelihood as each observation's error when it is predicted from the earlier ones.
struct Innovations {
    Vector standardized;
    Vector logSd;

    /// Up to a constant. NaN where the model broke down.
    double logLikelihood() const { return -0.5 * standardized.squaredNorm() - logSd.sum(); }
};

/// A posterior over a few unconstrained parameters, with independent normal priors.
struct InnovationPosterior {
    Vector priorMean;
    Vector priorSd;
    /// Safe to call from several threads.
    std::function<Innovations(const Vector&)> innovationsAt;

    double logPrior(const Vector& x) const { return -0.5 * (x - priorMean).cwiseQuotient(priorSd).squaredNorm(); }
};

/// A normal distribution at a posterior's mode, with the expected information as its precision.
struct Laplace {
    Vector mode;
    Matrix precision;
    bool converged = false;
};

/// Finds the mode by Fisher scoring from `start`. The differences that give the gradient also give the
/// information (Harvey, 1989, section 3.4), so about ten steps suffice.
Laplace approximateByLaplace(const InnovationPosterior& posterior, const Vector& start, const Task& task);

} // namespace aerofuse
