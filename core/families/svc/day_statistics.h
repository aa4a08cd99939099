#pragma once

#include "core/families/svc/panel.h"

namespace aerofuse::svc {

/// One day's sufficient statistics for ρ, the fixed effects, the daily coefficients and the missing readings. They take
/// the day's one large Cholesky factorization, and whatever is computed from them is small.
///
/// A site is complete if it has the day's reading and its lag. The complete sites are reduced to cross-products, and
/// the others are conditioned on them.
struct DayStatistics {
    /// The columns of data, in which a missing reading is zero. The covariates follow the source.
    enum Column { reading, lag, ones, source };

    /// They depend on σ², C, the day's ranges and its source, which has no gaps.
    static DayStatistics of(const Panel& panel, const Structure& structure, const Parameters& parameters, int day,
                            const Vector& sourceOfDay);

    /// False where the calculation broke down; then nothing else may be used.
    bool ok() const { return std::isfinite(halfLogDeterminant); }
    /// The statistics once the day's α₀ and α₁, which have these prior variances, are integrated out.
    DayStatistics withoutDailyCoefficients(const std::array<double, 2>& variances) const;

    /// The sites that are not complete. The last `missingCount` lack the day's reading, and the others only its lag.
    std::vector<int> incomplete;
    int missingCount = 0;
    double halfLogDeterminant = infinity; ///< It belongs to the complete sites' covariance.
    Matrix crossProducts;                 ///< The cross-products of the complete sites' whitened columns.
    Matrix residuals;                     ///< The incomplete sites' columns, less what the complete ones predict.
    Matrix covariance;                    ///< The incomplete sites' covariance, given the complete ones.
};

/// `source` is by site and day.
std::vector<DayStatistics> statisticsOfDays(const Panel& panel, const Structure& structure,
                                            const Parameters& parameters, const Matrix& source, const Task& task);

/// The weights of the columns in a day's innovation. They are this matrix times a one followed by the fixed effects.
Matrix innovationWeights(const Structure& structure, int day, double rho);

/// The regression of a day's innovations on its α₀ and α₁, once the missing readings are filled in.
class DailyRegression {
public:
    /// `weights` are those of the columns in the innovation, and `imputedPart` is what the missing readings add to it
    /// at each site. `variances` are the α's prior ones.
    DailyRegression(const DayStatistics& day, const Vector& weights, const Vector& imputedPart,
                    const std::array<double, 2>& variances);

    /// With the α's integrated out, and up to a constant. Minus infinity where the calculation broke down.
    double logLikelihood() const { return logLikelihood_; }
    /// Draws the α's, about their means.
    Eigen::Vector2d draw(Random& random) const;

private:
    Eigen::Vector2d priorSd_;
    Cholesky precision_{Matrix()}; ///< The posterior precision of the α's over their prior SDs.
    Vector whitenedMean_;
    double logLikelihood_ = -infinity;
};

} // namespace aerofuse::svc
