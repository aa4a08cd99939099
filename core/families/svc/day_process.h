#pragma once

#include "core/families/svc/panel.h"

namespace aerofuse::svc {

/// One day's random terms at the sites: α₀ + α₁·source + loading₀·W₀ + loading₁·W₁ + noise, with the α's about their
/// means.
struct DayProcess {
    DayProcess(const Structure& structure, const Parameters& parameters, int day, Vector sourceOfDay);

    /// Linear combinations of the day's terms, a row for each.
    struct Combinations {
        std::vector<int> sites;
        Eigen::MatrixX4d weights; ///< The weights of α₀, α₁, and of W₀ and W₁ at the row's site.
        Vector noiseVariance;
    };
    /// The combinations that make up these sites' innovations.
    Combinations innovationsAt(const std::vector<int>& sites) const;
    /// The lower triangle of the combinations' covariance.
    Matrix covariance(const Matrix& distances, const Combinations& rows) const;
    /// Factors the covariance of all sites' innovations. Check `ok`.
    Cholesky factor(const Matrix& distances) const;
    /// The innovations' covariance with α₀ and α₁, a column for each.
    Matrix covarianceWithDailyCoefficients() const;

    Vector source;
    std::array<Vector, 2> loading; ///< Empty for a process that the model lacks.
    std::array<double, 2> rangeKm;
    std::array<double, 2> dailyVariance;
    double noiseVariance;
};

/// What is left of a day's complete readings after the lag and the fixed effects.
Vector innovationOf(const Matrix& completeReadings, int day, double rho, const Matrix& design, const Vector& fixed);

} // namespace aerofuse::svc
