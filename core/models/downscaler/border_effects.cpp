#include "core/models/downscaler/border_effects.h"

namespace aerofuse::downscaler {

BorderEffects::BorderEffects(const SufficientStatistics& statistics, const Matrix& integrated,
                             const SpatialParameters& parameters)
    : parameters_(parameters) {
    const int fixed = statistics.fixedCount;
    const int places = statistics.sites.count();
    const int size = statistics.borderSize();
    Matrix precision = integrated.topLeftCorner(size, size);
    Vector shift = integrated.col(size).head(size);
    applyLoadingsTransposed(precision, fixed, places, parameters);
    applyLoadingsTransposed(precision.transpose(), fixed, places, parameters);
    applyLoadingsTransposed(shift, fixed, places, parameters);

    precision.diagonal().head(fixed) += statistics.fixedPrecision;
    double priorHalfLogDeterminant = 0;
    for (int process = 0; process < 2; ++process) {
        const Cholesky correlation = correlationFactor(statistics.distances, parameters.range.at(process));
        if (!correlation.ok())
            return;
        priorHalfLogDeterminant += correlation.halfLogDeterminant();
        inverseCorrelation_.at(process) = correlation.inverse();
        const int start = fixed + process * places;
        precision.block(start, start, places, places) += inverseCorrelation_.at(process);
    }

    factor_ = Cholesky(std::move(precision));
    if (!factor_.ok())
        return;
    whitenedMean_ = factor_.forward(shift);
    logEvidence_ = -priorHalfLogDeterminant - factor_.halfLogDeterminant() -
                   0.5 * (integrated(size, size) - whitenedMean_.squaredNorm());
}

Vector BorderEffects::mean() const {
    return factor().backward(whitenedMean_);
}

Matrix BorderEffects::covariance() const {
    return factor().inverse();
}

Vector BorderEffects::drawEffects(Random& random) const {
    Vector effects = factor().backward(whitenedMean_ + standardNormals(whitenedMean_.size(), 1, random));
    const Eigen::Index places = inverseCorrelation_[0].rows();
    auto first = effects.segment(effects.size() - 2 * places, places);
    auto second = effects.tail(places);
    second = parameters_.a21 * first + parameters_.a22 * second;
    first *= parameters_.a11;
    return effects;
}

} // namespace aerofuse::downscaler
