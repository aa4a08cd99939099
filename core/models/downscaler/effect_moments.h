#pragma once

#include "core/models/downscaler/hyperparameters.h"
#include "core/models/downscaler/sufficient_statistics.h"

namespace aerofuse::downscaler {

/// The exact posterior means and raw second moments of all effects at one point of the hyperparameters. Raw moments
/// can simply be averaged over points. The processes enter as w = R⁻¹v, so that at a place whose correlations with
/// the sites are r, the kriged value of v is r'w. The border is thus (fixed effects, w₁, w₂).
struct EffectMoments {
    EffectMoments() = default;
    EffectMoments(const SufficientStatistics& statistics, const Hyperparameters& point);

    /// One day's intercept and slope.
    struct OfDay {
        Eigen::Vector2d mean;
        Eigen::Matrix2d second;
        Eigen::MatrixX2d withBorder;
    };
    /// Counted from the calendar's first day; it may lie outside the calendar.
    OfDay ofDay(int index) const;

    Hyperparameters at;
    Vector borderMean;
    /// Less R⁻¹ in the blocks of w₁ and w₂, so that E[v²] at a new place is 1 + r'·block·r.
    Matrix borderSecond;

private:
    Vector dayMean_;
    std::vector<Eigen::Matrix2d> daySecond_;
    Matrix borderWithDays_;
};

} // namespace aerofuse::downscaler
