#pragma once

#include "core/families/svc/day_statistics.h"

namespace aerofuse::svc {

/// A draw of what the readings leave open, given the parameters and the source. Matrices are by site and day, and hold
/// the reading where there is one.
struct SmoothedReadings {
    Vector fixed; ///< A draw of the fixed effects, on which the rest is conditional.
    Matrix draw;
    Matrix mean;
    Matrix variance; ///< Empty unless asked for.
};

/// A Kalman filter whose state is the missing readings. It integrates out those, the fixed effects and the daily
/// coefficients. The panel and the structure must outlive it.
class KalmanFilter {
public:
    enum class Variances { wanted, unwanted };

    /// Of the parameters it uses only ρ and the daily SDs; the others have gone into the days' statistics.
    KalmanFilter(const Panel& panel, const Structure& structure, const Parameters& parameters,
                 const std::vector<DayStatistics>& days, const Task& task);

    /// Up to a constant. Minus infinity where the calculation broke down; then `smooth` may not be called.
    double logLikelihood() const { return logLikelihood_; }
    /// Samples and smooths backward in time.
    SmoothedReadings smooth(Variances variances, Random& random, const Task& task) const;

private:
    /// Means and errors are to be multiplied by (1, z), where z is the fixed effects over their prior SDs.
    struct FilteredDay {
        /// The incomplete sites' readings less their prediction from earlier days, with a missing reading as zero.
        Matrix errors;
        Matrix errorCovariance;
        std::vector<int> rowsWithoutLag; ///< The row of `errors` for each of the day before's missing readings.

        /// The day's missing readings, given the readings up to that day.
        std::vector<int> missingSites;
        Matrix mean;
        Matrix covariance;
    };
    FilteredDay predict(DayStatistics statistics, const Matrix& weights) const;

    const Panel* panel_;
    const Structure* structure_;
    double rho_;
    std::vector<FilteredDay> days_;
    Matrix crossProducts_; ///< The cross-products of all whitened errors' columns.
    double logLikelihood_ = -infinity;
};

} // namespace aerofuse::svc
