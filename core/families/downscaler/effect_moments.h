#pragma once

#include "core/base/task.h"
#include "core/families/downscaler/hyperparameters.h"
#include "core/families/downscaler/sufficient_statistics.h"

/// The posterior means and raw second moments of the effects at one point of the hyperparameters. Raw moments can
/// simply be averaged over points. The border is (fixed effects, v₁, v₂).
namespace aerofuse::downscaler {

struct BorderMoments {
    Vector mean;
    Matrix second;
};

/// Each day's intercept and slope, in columns 2t and 2t + 1.
struct DayMoments {
    Eigen::RowVectorXd mean;
    Matrix second;
    /// A row per effect of the border, or per fixed effect where the days count as independent of the sites.
    Matrix withBorder;

    DayMoments ofDay(Eigen::Index day) const;
    /// Of the day that lies this far beyond the calendar, from those of the one day at its edge.
    DayMoments continued(const TemporalParameters& parameters, int daysBeyond) const;
};

/// Exact.
struct EffectMoments {
    EffectMoments() = default;
    EffectMoments(const SufficientStatistics& statistics, const Hyperparameters& point);

    BorderMoments border;
    DayMoments days;
};

/// A large network's. The means are those of the sparse model. A prediction's variance is that given the days, plus
/// that given the sites, less that given both, which is close where the sites share their days.
class SparseMoments {
public:
    SparseMoments() = default;
    SparseMoments(const SparseStatistics& statistics, const Hyperparameters& point);

    /// Of the fixed effects and these sites, whose own rows alone narrow their variance given the fixed effects.
    BorderMoments borderAt(const std::vector<int>& sites, const Matrix& distances) const;

    DayMoments days;

private:
    SpatialParameters spatial_;
    Vector mean_;
    Matrix fixedCovariance_;
    Matrix fixedCovarianceGivenDays_;
    Matrix regression_;
    Eigen::MatrixX3d information_;
};

} // namespace aerofuse::downscaler
