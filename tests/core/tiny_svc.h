#pragma once

#include "core/models/svc/svc.h"
#include "core/stats/linear_algebra.h"

#include <array>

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

inline constexpr int tinyRows = TinySvc::places * TinySvc::days;
/// The readings are followed by the local intercept and slope at the last row, and its β₀, then by γ and α₁.
enum TinyExtra { localIntercept = tinyRows, localSlope, localBeta0, windEffect, lastDailySlope, tinySize };

struct TinyScales {
    double reading = 0, readingSd = 1, wind = 0, windSd = 1, aod = 0, aodSd = 1, diameter = 0;
};

/// In the data's own units.
struct TinyDraw {
    double rho = 0, sigma2 = 1, c11 = 0, c21 = 0, c22 = 0, tau0 = 100, tau1 = 100;
    std::array<std::array<double, TinySvc::days>, 2> effectiveRange{};
};

TinyScales scalesOf(const TinySvc& tiny);
TinyDraw drawFromPrior(const SvcOptions& options, const TinyScales& s, Random& random);

/// Equations 2 and 3 as a matrix that multiplies independent standard normals. Readings are about their centre.
Matrix loadingsOf(const TinySvc& tiny, const SvcOptions& options, const TinyScales& s, const TinyDraw& p,
                  const std::vector<double>& aod, const Matrix& distances);

/// What equation 1 says of the missing source values.
class TinyGaps {
public:
    TinyGaps(const TinySvc& tiny, double kappa, double noise);
    /// The source in every row of `everyDay`.
    std::vector<double> draw(Random& random) const;

private:
    const TinySvc& tiny_;
    double noise_;
    std::vector<Cholesky> lattices_;
};

/// Posterior means and SDs by importance sampling from the prior, with the readings of all days as one normal vector.
/// Keys are the posterior's names, with ranges as logarithms; "reading[i]" for a row of `everyDay` without one; and
/// "slope", "intercept" and "adjusted" at the sixth place on the last day.
std::map<std::string, Moments> bruteForcePosterior(const TinySvc& tiny, const SvcOptions& options, double kappa,
                                                   double sourceNoise, int samples);

} // namespace aerofuse::test
