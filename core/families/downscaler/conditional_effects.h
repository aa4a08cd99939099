#pragma once

#include "core/families/downscaler/day_effects.h"

/// A large network's effects in two blocks, each given the other. Both hold the fixed effects, so that neither is
/// held back by its trade with the intercept and the slope.
namespace aerofuse::downscaler {

/// The fixed and site effects, given the day effects. As in BorderEffects, they are held as (fixed effects, v₁, v₂).
class SitesGivenDays {
public:
    /// The products of the border's columns with the readings less these day effects.
    static Vector residualProducts(const SparseStatistics& statistics, const Vector& dayEffects);

    SitesGivenDays(const SparseStatistics& statistics, double noiseVariance, const SpatialParameters& parameters);

    /// Up to a term that is free of the spatial parameters. Minus infinity where they are too extreme to factorize;
    /// then the members below throw a NumericalError.
    double logEvidence(const Vector& residual) const;
    /// The mean, or with standard normal deviates a draw.
    Vector solve(const Vector& residual, const Vector& deviates) const;

    Matrix fixedCovariance() const { return fixedFactor().inverse(); }
    /// How the mean of (v₁, v₂) falls with each fixed effect.
    Matrix regression() const { return factor_->backward(whitenedFixed_); }
    /// What each site's rows add to the precision of its (v₁, v₂), packed as SparseStatistics::sourceSums.
    const Eigen::MatrixX3d& information() const { return information_; }

private:
    const Cholesky& fixedFactor() const { return fixedFactor_.require("the site effects"); }
    Vector whiten(Vector residual) const;

    double noiseVariance_;
    SpatialParameters parameters_;
    Eigen::MatrixX3d information_;
    double priorHalfLogDeterminant_ = 0;
    std::optional<SparseCholesky> factor_;
    Matrix whitenedFixed_;
    Cholesky fixedFactor_{Matrix::Zero(1, 1)};
};

/// The fixed and day effects, given the site effects (αₛ, βₛ).
class DaysGivenSites {
public:
    DaysGivenSites(const SparseStatistics& statistics, const Vector& siteEffects);

    /// RowSums' own, with the readings less the site effects as the response.
    const Matrix& products() const { return products_; }
    const Matrix& dayProducts() const { return dayProducts_; }

    /// The day effects' mean, or with standard normal deviates for the fixed and then the day effects a draw.
    Vector solve(const DayEffects& days, const Vector& deviates) const;
    Matrix fixedCovariance(const DayEffects& days) const;

private:
    Cholesky fixedFactor(const Matrix& integrated) const;

    Vector fixedPrecision_;
    Matrix products_;
    Matrix dayProducts_;
};

} // namespace aerofuse::downscaler
