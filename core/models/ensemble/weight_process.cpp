#include "core/models/ensemble/weight_process.h"

#include "core/mcmc/priors.h"

namespace aerofuse::ensemble {

WeightProcess::WeightProcess(const Matrix& distances, const Vector& x)
    : x_(x), correlation_(x[0] > std::log(highestVariance) ? Cholesky(Matrix::Zero(1, 1))
                                                           : correlationFactor(distances, std::exp(x[1]))) {}

double WeightProcess::logDensity(const Matrix& contrasts) const {
    return logVariancePrior(x_[0]) + logRangePrior(x_[1]) - 0.5 * static_cast<double>(contrasts.size()) * x_[0] -
           static_cast<double>(contrasts.cols()) * correlation_.halfLogDeterminant() -
           0.5 * correlation_.forward(contrasts).squaredNorm() * std::exp(-x_[0]);
}

Vector WeightProcess::start(Random& random) {
    const double logVariance = random.uniform(-2, 2);
    return Eigen::Vector2d(logVariance, random.uniform(2.5, 5.5));
}

} // namespace aerofuse::ensemble
