#pragma once

#include "core/stats/site_correlation.h"

namespace aerofuse::ensemble {

/// The Gaussian process of each contrast, with mean 0 and covariance τ²·exp(−distance / ρ), at x = (log τ², log ρ).
class WeightProcess {
public:
    /// Where one member is better at every site, the likelihood is flat as τ² grows, and its prior hardly falls. An SD
    /// of 10 logits already makes weights 0 or 1, so the prior is cut there.
    static constexpr double highestVariance = 100;

    WeightProcess(const SiteCorrelation& correlation, const Vector& x);

    /// False outside the prior's support; then nothing else may be called.
    bool ok() const { return std::isfinite(inverse_.halfLogDeterminant); }
    /// The joint density of x and of contrasts given as a row per place.
    double logDensity(const Matrix& contrasts) const;
    const SparseMatrix& precision() const { return inverse_.matrix; }

    /// Far apart from chain to chain.
    static Vector start(Random& random);

private:
    Vector x_;
    SiteCorrelation::Inverse inverse_; ///< Its matrix is divided by τ².
};

} // namespace aerofuse::ensemble
