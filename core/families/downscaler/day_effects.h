#pragma once

#include "core/families/downscaler/hyperparameters.h"
#include "core/families/downscaler/sufficient_statistics.h"

namespace aerofuse::downscaler {

/// The block Cholesky factor L of the day effects' precision given the border. Days couple only with their
/// neighbours, so all of it is linear in the number of days.
class DayEffects {
public:
    DayEffects(const RowSums& statistics, const TemporalParameters& parameters);

    /// The likelihood with the day effects integrated out is exp(logConstant − r'·G·r / 2), where r holds the
    /// coefficients of any columns whose combination is the residual, and G is `integrate` of their products.
    double logConstant() const { return logConstant_; }
    Matrix integrate(const Matrix& products, Matrix dayProducts) const;

    /// How the day effects' conditional mean moves with each column: dayProducts · precision⁻¹ / noise variance.
    Matrix regression(Matrix dayProducts) const;
    /// Each row times L⁻¹, which gives standard normal deviates the day effects' covariance given the border.
    Matrix backward(Matrix rows) const;
    /// Each day's covariance of intercept and slope, given the border.
    std::vector<Eigen::Matrix2d> covariances() const;

private:
    struct Block {
        Eigen::Matrix2d inverse;  ///< Of L's diagonal block.
        Eigen::Matrix2d coupling; ///< L's block to the left of it.
    };
    void forward(Matrix& columns) const;

    double noiseVariance_;
    std::vector<Block> blocks_;
    double logConstant_;
};

/// Beyond the calendar, a day effect is `persistence` times that of the nearest day in it, plus noise of `variance`.
/// This continues the stationary autoregression that the conditional one implies away from its ends.
struct Continuation {
    double persistence;
    double variance;
};
Continuation continueBeyond(double conditionalVariance, double dependence, int daysBeyond);

} // namespace aerofuse::downscaler
