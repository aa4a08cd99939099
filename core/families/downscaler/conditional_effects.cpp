#include "core/families/downscaler/conditional_effects.h"

#include "core/families/downscaler/border_effects.h"

namespace aerofuse::downscaler {

Vector SitesGivenDays::residualProducts(const SparseStatistics& statistics, const Vector& dayEffects) {
    const int fixed = statistics.fixedCount;
    Vector products(statistics.borderSize());
    products << statistics.products.col(fixed).head(fixed) - product(statistics.dayProducts.topRows(fixed), dayEffects),
        statistics.siteProducts.col(fixed) - statistics.sitesWith(dayEffects);
    return products;
}

SitesGivenDays::SitesGivenDays(const SparseStatistics& statistics, double noiseVariance,
                               const SpatialParameters& parameters)
    : noiseVariance_(noiseVariance), parameters_(parameters) {
    const auto [a11, a21, a22, range] = parameters;
    const Eigen::Matrix3d loadings{
        {square(a11), 0, 0}, {2 * a11 * a21, a11 * a22, 0}, {square(a21), a21 * a22, square(a22)}};
    information_ = statistics.sourceSums.lazyProduct(loadings / noiseVariance);
    const SiteCorrelation::Inverse first = statistics.correlation.inverseAt(range[0]);
    const SiteCorrelation::Inverse second = statistics.correlation.inverseAt(range[1]);
    priorHalfLogDeterminant_ = first.halfLogDeterminant + second.halfLogDeterminant;
    if (!std::isfinite(priorHalfLogDeterminant_) ||
        !factor_.emplace(statistics.pattern, SparseStatistics::joined(first.matrix, second.matrix, information_)).ok())
        return;

    const int fixed = statistics.fixedCount;
    Matrix withFixed = statistics.siteProducts.leftCols(fixed) / noiseVariance;
    applyLoadingsTransposed(withFixed, 0, statistics.sites.count(), parameters);
    whitenedFixed_ = factor_->forward(std::move(withFixed));
    Matrix precision = statistics.products.topLeftCorner(fixed, fixed) / noiseVariance -
                       product(whitenedFixed_.transpose(), whitenedFixed_);
    precision.diagonal() += statistics.fixedPrecision;
    fixedFactor_ = Cholesky(std::move(precision));
}

Vector SitesGivenDays::whiten(Vector residual) const {
    const Cholesky& ofFixed = fixedFactor();
    residual /= noiseVariance_;
    auto fixed = residual.head(whitenedFixed_.cols());
    auto sites = residual.tail(whitenedFixed_.rows());
    applyLoadingsTransposed(sites, 0, static_cast<int>(information_.rows()), parameters_);
    sites = factor_->forward(sites);
    fixed = ofFixed.forward(fixed - product(whitenedFixed_.transpose(), sites));
    return residual;
}

double SitesGivenDays::logEvidence(const Vector& residual) const {
    if (!fixedFactor_.ok())
        return -infinity;
    return 0.5 * whiten(residual).squaredNorm() - priorHalfLogDeterminant_ - factor_->halfLogDeterminant() -
           fixedFactor_.halfLogDeterminant();
}

Vector SitesGivenDays::solve(const Vector& residual, const Vector& deviates) const {
    Vector effects = whiten(residual) + deviates;
    auto fixed = effects.head(whitenedFixed_.cols());
    auto sites = effects.tail(whitenedFixed_.rows());
    fixed = fixedFactor_.backward(fixed);
    sites = factor_->backward(sites - product(whitenedFixed_, fixed));
    return effects;
}

DaysGivenSites::DaysGivenSites(const SparseStatistics& statistics, const Vector& siteEffects)
    : fixedPrecision_(statistics.fixedPrecision), products_(statistics.products), dayProducts_(statistics.dayProducts) {
    const int response = statistics.fixedCount;
    const Vector explained = product(statistics.siteProducts.transpose(), siteEffects);
    products_.col(response) -= explained;
    products_.row(response) -= explained.transpose();
    const auto intercepts = siteEffects.head(statistics.sites.count()).array();
    const auto slopes = siteEffects.tail(statistics.sites.count()).array();
    const auto sums = statistics.sourceSums.array();
    products_(response, response) +=
        (sums.col(0) * intercepts.square() + 2 * sums.col(1) * intercepts * slopes + sums.col(2) * slopes.square())
            .sum();
    dayProducts_.row(response) -= statistics.daysWith(siteEffects).transpose();
}

Cholesky DaysGivenSites::fixedFactor(const Matrix& integrated) const {
    Matrix precision = integrated.topLeftCorner(fixedPrecision_.size(), fixedPrecision_.size());
    precision.diagonal() += fixedPrecision_;
    return Cholesky(std::move(precision)).require("the day effects");
}

Vector DaysGivenSites::solve(const DayEffects& days, const Vector& deviates) const {
    const Eigen::Index fixed = fixedPrecision_.size();
    const Matrix integrated = days.integrate(products_, dayProducts_);
    const Cholesky factor = fixedFactor(integrated);
    const Vector effects = factor.backward(factor.forward(integrated.col(fixed).head(fixed)) + deviates.head(fixed));
    const Matrix residual =
        dayProducts_.row(fixed) - product(dayProducts_.topRows(fixed).transpose(), effects).transpose();
    return (days.regression(residual) + days.backward(deviates.tail(residual.cols()).transpose())).transpose();
}

Matrix DaysGivenSites::fixedCovariance(const DayEffects& days) const {
    return fixedFactor(days.integrate(products_, dayProducts_)).inverse();
}

} // namespace aerofuse::downscaler
