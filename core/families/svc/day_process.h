#pragma once

#include "core/families/svc/panel.h"

namespace aerofuse::svc {

/// One day's random terms at the sites: α₀ + α₁·source + loading₀·W₀ + loading₁·W₁ + noise, with the α's about their
/// means.
struct DayProcess {
    DayProcess(const Structure& structure, const Parameters& parameters, int day, Vector sourceOfDay);

    /// The lower triangle of its covariance among these sites, in their order.
    Matrix covariance(const Matrix& distances, const std::vector<int>& order) const;
    /// For all sites. Check `ok`.
    Cholesky factor(const Matrix& distances) const;
    /// Its covariance with α₀ and α₁, a column for each.
    Matrix withDailyCoefficients() const;

    Vector source;
    std::array<Vector, 2> loading; ///< Empty for a process that the model lacks.
    std::array<double, 2> rangeKm;
    std::array<double, 2> dailyVariance;
    double noiseVariance;
};

/// What is left of a day's complete readings after the lag and the fixed effects.
Vector innovationOf(const Matrix& completeReadings, int day, double rho, const Matrix& design, const Vector& fixed);

/// The log density of a zero-mean normal vector, up to a constant. Minus infinity for a factor that failed.
double logDensityUnder(const Cholesky& covariance, const Vector& values);

/// Draws the source where the day's sites lack it, given their innovations. It draws the coefficient fields first,
/// by Matheron's rule, since given those the readings are linear in the source.
Vector imputeSource(const DayProcess& process, const Cholesky& factor, const Vector& innovation, double meanSlope,
                    const Parameters& parameters, const Matrix& distances, const MissingSourcePrior& gaps,
                    Random& random);

} // namespace aerofuse::svc
