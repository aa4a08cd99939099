#pragma once

#include "core/models/svc/svc.h"

namespace aerofuse::test {

/// Five sites on three days, on a lattice of 4 × 4 cells. The first two share a cell, which is under cloud on two days,
/// and two readings are missing. A sixth place has no monitor.
struct TinySvc {
    static constexpr int places = 6;
    static constexpr int days = 3;

    TinySvc();
    SvcOptions options(SvcVariant variant, SvcPriors priors) const;

    Table everyDay; ///< All six places on every day, day after day, with NaN where there is no reading.
    Table readings;
    std::vector<std::vector<double>> aod; ///< By day and cell.
    std::vector<int> cells;               ///< Per place.
};

/// Posterior means and SDs by importance sampling from the prior, with the readings of all days as one normal vector.
/// Keys are the posterior's names, with ranges as logarithms; "reading[i]" for a row of `everyDay` without one; and
/// "slope", "intercept" and "adjusted" at the sixth place on the last day.
std::map<std::string, Moments> bruteForcePosterior(const TinySvc& tiny, const SvcOptions& options, double kappa,
                                                   double sourceNoise, int samples);

} // namespace aerofuse::test
