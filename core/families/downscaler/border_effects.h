#pragma once

#include "core/families/downscaler/hyperparameters.h"
#include "core/families/downscaler/sufficient_statistics.h"

namespace aerofuse::downscaler {

/// The Gaussian posterior of the border given all hyperparameters, with the day effects integrated out. It is held
/// in terms of (fixed effects, v₁, v₂), which stays well conditioned when an entry of A nears zero.
class BorderEffects {
public:
    /// `integrated` is DayEffects::integrate of the statistics' products.
    BorderEffects(const SufficientStatistics& statistics, const Matrix& integrated,
                  const SpatialParameters& parameters);

    /// The log likelihood with the border integrated out too, less DayEffects::logConstant. Minus infinity where the
    /// parameters are too extreme to factorize; then the members below throw a NumericalError.
    double logEvidence() const { return logEvidence_; }

    Vector mean() const;
    Matrix covariance() const;
    /// A draw of (fixed effects, αₛ, βₛ).
    Vector drawEffects(Random& random) const;

private:
    const Cholesky& factor() const { return factor_.require("the site effects"); }

    SpatialParameters parameters_;
    int places_;
    Cholesky factor_{Matrix::Zero(1, 1)};
    Vector whitenedMean_;
    double logEvidence_ = -infinity;
};

/// From (fixed effects, v₁, v₂) to (fixed effects, αₛ, βₛ).
Vector withLoadings(Vector effects, Eigen::Index places, const SpatialParameters& a);

/// Rewrites rows that belong to (fixed effects, αₛ, βₛ) as rows for (fixed effects, v₁, v₂), by applying A'.
template <class Rows>
void applyLoadingsTransposed(Rows&& rows, int fixedCount, int places, const SpatialParameters& a) {
    auto intercepts = rows.middleRows(fixedCount, places);
    auto slopes = rows.middleRows(fixedCount + places, places);
    intercepts = a.a11 * intercepts + a.a21 * slopes;
    slopes *= a.a22;
}

} // namespace aerofuse::downscaler
