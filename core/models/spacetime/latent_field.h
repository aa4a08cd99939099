#pragma once

#include "core/models/spacetime/layout.h"
#include "core/models/spacetime/likelihood.h"
#include "core/models/spacetime/smoother.h"

#include <mutex>

namespace aerofuse::spacetime {

/// Posterior moments with a row per place and a column per day.
struct LatentMoments {
    Matrix mean;
    Matrix lastingVariance; ///< From the fixed effects, and from site effects that no monitor shows.
    Matrix dailyVariance;

    LatentMoments(Eigen::Index places, Eigen::Index days);
};

/// The posterior, at one value of the hyperparameters, of the coefficients of the design's columns at every place
/// and day. Safe to use from several threads.
class LatentField {
public:
    LatentField(LayoutPtr layout, Covariance covariance, Task task);

    const Covariance& covariance() const { return covariance_; }
    const Evidence& evidence() const { return evidence_; }

    /// Of the coefficients' sums with these weights: for each day, a design with a row per place.
    LatentMoments moments(const std::vector<Place>& places, const std::vector<Day>& days,
                          const std::vector<Matrix>& designs) const;

private:
    class Local;
    struct Slot;
    /// Smoothed when first needed, and forgotten when the others have filled a fixed amount of memory.
    std::shared_ptr<const Local> localOf(int neighbourhood) const;

    LayoutPtr layout_;
    Covariance covariance_;
    Task task_;
    Evidence evidence_;
    Matrix fixed_;  ///< The fixed effects' mean beside a root of their covariance.
    Matrix series_; ///< The residuals, then the design times that root.
    mutable std::mutex mutex_;
    mutable std::vector<std::pair<int, std::shared_ptr<Slot>>> recent_; ///< The latest last.
};

} // namespace aerofuse::spacetime
