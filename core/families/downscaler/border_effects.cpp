#include "core/families/downscaler/border_effects.h"

namespace aerofuse::downscaler {

BorderEffects::BorderEffects(const SufficientStatistics& statistics, const Matrix& integrated,
                             const SpatialParameters& parameters)
    : parameters_(parameters), places_(statistics.sites.count()) {
    const int fixed = statistics.fixedCount;
    const int size = statistics.borderSize();
    Matrix precision = integrated.topLeftCorner(size, size);
    Vector shift = integrated.col(size).head(size);
    applyLoadingsTransposed(precision, fixed, places_, parameters);
    applyLoadingsTransposed(precision.transpose(), fixed, places_, parameters);
    applyLoadingsTransposed(shift, fixed, places_, parameters);

    precision.diagonal().head(fixed) += statistics.fixedPrecision;
    double priorHalfLogDeterminant = 0;
    for (int process = 0; process < 2; ++process) {
        const Cholesky correlation = correlationFactor(statistics.distances, parameters.range.at(process));
        if (!correlation.ok())
            return;
        priorHalfLogDeterminant += correlation.halfLogDeterminant();
        const int start = fixed + process * places_;
        precision.block(start, start, places_, places_) += correlation.inverse();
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
    return withLoadings(factor().backward(whitenedMean_ + standardNormals(whitenedMean_.size(), 1, random)), places_,
                        parameters_);
}

Vector withLoadings(Vector effects, Eigen::Index places, const SpatialParameters& a) {
    auto first = effects.segment(effects.size() - 2 * places, places);
    auto second = effects.tail(places);
    second = a.a21 * first + a.a22 * second;
    first *= a.a11;
    return effects;
}

} // namespace aerofuse::downscaler
