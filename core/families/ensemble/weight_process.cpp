#include "core/families/ensemble/weight_process.h"

#include "core/base/numbers.h"
#include "core/mcmc/priors.h"

namespace aerofuse::ensemble {

WeightProcess::WeightProcess(const SiteCorrelation& correlation, const Vector& x)
    : x_(x), inverse_(x[0] > std::log(highestVariance) ? SiteCorrelation::Inverse{{}, missing}
                                                       : correlation.inverseAt(std::exp(x[1]))) {
    inverse_.matrix.coeffs() *= std::exp(-x[0]);
}

double WeightProcess::logDensity(const Matrix& contrasts) const {
    return logVariancePrior(x_[0]) + logRangePrior(x_[1]) - 0.5 * static_cast<double>(contrasts.size()) * x_[0] -
           static_cast<double>(contrasts.cols()) * inverse_.halfLogDeterminant -
           0.5 * contrasts.cwiseProduct(precision().transpose() * contrasts).sum();
}

Vector WeightProcess::start(Random& random) {
    const double logVariance = random.uniform(-2, 2);
    return Eigen::Vector2d(logVariance, random.uniform(2.5, 5.5));
}

} // namespace aerofuse::ensemble
