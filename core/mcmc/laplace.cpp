#include "core/mcmc/laplace.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"

namespace aerofuse {
namespace {

struct Slope {
    Vector gradient;
    Matrix information;
};

Slope slopeAt(const InnovationPosterior& posterior, const Vector& x, const Innovations& here, const Task& task) {
    constexpr double step = 1e-6;
    const Eigen::Index rows = here.logSd.size();
    // How each prediction's mean, in SDs, and √2 times its log SD move with each parameter.
    Matrix moves(2 * rows, x.size());
    Slope slope{(posterior.priorMean - x).cwiseQuotient(posterior.priorSd.cwiseAbs2()), {}};
    task.forEach(sizeOf(x), [&](int i) {
        const Innovations there = posterior.innovationsAt(x + step * Vector::Unit(x.size(), i));
        const Vector ofError = (there.standardized - here.standardized) / step;
        const Vector ofLogSd = (there.logSd - here.logSd) / step;
        moves.col(i) << ofError + here.standardized.cwiseProduct(ofLogSd), std::sqrt(2.0) * ofLogSd;
        slope.gradient[i] -= here.standardized.dot(ofError) + ofLogSd.sum();
        task.advance(1.0 / sizeOf(x));
    });
    slope.information = moves.transpose() * moves;
    slope.information.diagonal() += posterior.priorSd.cwiseAbs2().cwiseInverse();
    return slope;
}

/// The scoring step, damped until no parameter moves further than the quadratic can be trusted.
Vector dampedStep(const Slope& slope) {
    constexpr double longestMove = 1.2;
    for (double damping = 0;; damping = 2 * damping + 0.25) {
        Matrix damped = slope.information;
        damped.diagonal().array() += damping;
        Vector step = Cholesky(damped).require("the search for the hyperparameters").solve(slope.gradient);
        if (!(step.cwiseAbs().maxCoeff() > longestMove))
            return step;
    }
}

} // namespace

Laplace approximateByLaplace(const InnovationPosterior& posterior, const Vector& start, const Task& task) {
    constexpr int mostSteps = 60;
    constexpr int mostHalvings = 8;
    // The mode is then about a fifth of a posterior SD away, over all parameters together.
    constexpr double negligibleGain = 0.02;
    constexpr double shareOfRest = 0.2;

    Laplace result{start, {}};
    Innovations here = posterior.innovationsAt(result.mode);
    double density = here.logLikelihood() + posterior.logPrior(start);
    if (!std::isfinite(density))
        throw NumericalError("The likelihood cannot be computed. Check the table for extreme values.");
    double rest = 1;
    for (int iteration = 0; iteration < mostSteps && !result.converged; ++iteration) {
        const Slope slope = slopeAt(posterior, result.mode, here, task.part(shareOfRest * rest));
        rest *= 1 - shareOfRest;
        result.precision = slope.information;
        Vector step = dampedStep(slope);
        double gain = 0;
        for (int halving = 0; halving < mostHalvings && gain == 0; ++halving, step /= 2) {
            Innovations there = posterior.innovationsAt(result.mode + step);
            const double trial = there.logLikelihood() + posterior.logPrior(result.mode + step);
            if (trial > density) {
                gain = trial - density;
                density = trial;
                result.mode += step;
                here = std::move(there);
            }
            task.checkCancelled();
        }
        result.converged = gain < negligibleGain;
    }
    task.advance(rest);
    return result;
}

} // namespace aerofuse
