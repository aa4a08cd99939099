#pragma once

#include "core/families/svc/day_process.h"

namespace aerofuse::svc {

/// A draw of what the readings leave open, given the parameters and the source. Matrices are by site and day, and hold
/// the reading where there is one.
struct SmoothedReadings {
    Vector fixed; ///< A draw of the fixed effects, on which the rest is conditional.
    Matrix draw;
    Matrix mean;
    Matrix variance; ///< Empty unless asked for.
};

/// A Kalman filter whose state is the missing readings. It integrates out those, the fixed effects and all daily and
/// local coefficients, for about one Cholesky factor a day. Its arguments must outlive it.
class KalmanFilter {
public:
    /// `source` has no gaps.
    KalmanFilter(const Panel& panel, const Structure& structure, Parameters parameters, const Matrix& source,
                 const Task& task);

    /// Up to a constant. Minus infinity where the calculation broke down; then `complete` may not be called.
    double logLikelihood() const { return logLikelihood_; }
    SmoothedReadings smooth(bool withVariance, Random& random, const Task& task) const;

private:
    /// A day's missing readings, given the readings up to that day.
    struct Latent {
        std::vector<int> sites;
        Matrix mean; ///< Times (1, z), where z is the fixed effects over their prior SDs.
        Matrix covariance;
    };
    /// The lower triangle of a day's covariance given earlier days, with the sites in this order.
    Matrix predictedCovariance(int day, const std::vector<int>& order) const;
    Matrix predictedMean(int day) const;

    const Panel& panel_;
    const Structure& structure_;
    Parameters parameters_;
    const Matrix& source_;
    std::vector<Latent> latent_;
    Matrix products_; ///< Of the whitened prediction errors' columns.
    double logLikelihood_ = -infinity;
};

} // namespace aerofuse::svc
