#pragma once

#include "core/families/downscaler/pooled_sites.h"
#include "core/families/shared/patches.h"

namespace aerofuse::downscaler {

/// Raw moments for the places and days of one request. With x the source and h the fixed effects' design, a
/// prediction is h'f + (1, x)'(day + site).
struct RequestMoments {
    SiteMoments site;
    SiteMoments day;    ///< The same figures for the day effects, with a row per day.
    Matrix dayWithSite; ///< A row per place, and three coefficients per day.
};

/// The moments of all effects, averaged over equally weighted points of the hyperparameters.
class PooledEffects {
public:
    PooledEffects(const SufficientStatistics& statistics, const std::vector<Hyperparameters>& points, const Task& task);
    PooledEffects(const SparseStatistics& statistics, const std::vector<Hyperparameters>& points, const Task& task);

    const BorderMoments& fixed() const { return fixed_; }
    RequestMoments at(const std::vector<Place>& places, const std::vector<Day>& days) const;

private:
    /// Of consecutive days.
    struct PooledDays {
        SiteMoments own;
        /// Three columns per day, as coefficients of PooledSites::correlationsAt. No rows for a large network.
        Matrix withSites;
    };

    PooledEffects(const RowSums& sums, RangeGroups groups, bool divided, const Task& task);
    PooledDays noDays(Eigen::Index count) const;
    void addDays(int point, const DayMoments& days, PooledDays& pool) const;
    void addPoint(int point, const BorderMoments& border, const DayMoments& days);
    PooledDays beyondCalendar(Day day) const;
    PooledDays on(const std::vector<Day>& days) const;

    DayRange calendar_;
    RangeGroups groups_;
    Patchwork patchwork_;
    std::vector<std::optional<PooledSites>> patches_;
    Eigen::Index coupledSites_; ///< How many sites' covariance with the days is kept: all or none.
    BorderMoments fixed_;
    PooledDays days_;
    std::vector<std::array<DayMoments, 2>> edges_; ///< Each point's first and last day.
};

} // namespace aerofuse::downscaler
