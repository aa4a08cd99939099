#pragma once

#include "core/families/spacetime/filter.h"

namespace aerofuse::spacetime {

/// The design's columns, then the readings divided by their networks' gains.
Matrix seriesOf(const Observations& observations, const Covariance& covariance);

/// A Gaussian likelihood as each row's error when it is predicted from the earlier ones.
struct Innovations {
    Vector standardized;
    Vector logSd;

    /// Up to a constant. NaN where the model broke down.
    double logLikelihood() const { return -0.5 * standardized.squaredNorm() - logSd.sum(); }
};

/// What the rows say at one value of the hyperparameters, with every effect integrated out.
struct Evidence {
    Innovations innovations; ///< By row; NaN where the calculation broke down.
    Vector fixedMean;
    Matrix fixedCovariance;

    /// R with RR' = fixedCovariance, which may be singular.
    Matrix fixedRoot() const;
};

/// What the filter did on one day, as its derivatives need it.
struct FilterStep {
    Filter::Update update;
    Matrix predicted; ///< The changing elements' columns of the filter before the update. Empty where it forgets.
};
using FilterRecord = std::vector<FilterStep>;

/// Runs the filter over a neighbourhood's rows, and stops at a day on which it breaks down. `series` has a column for
/// each row of the observations.
FilterRecord recordFilter(const StateSpace& space, const Matrix& series, const Task& task);

/// Each row is predicted from the rows before it in its own neighbourhood. With one neighbourhood that is exact, and
/// with several it is Vecchia's (1988) approximation. `records`, unless null, receives one for each neighbourhood.
Evidence weigh(const Observations& observations, const std::vector<Neighbourhood>& neighbourhoods,
               const Covariance& covariance, const Task& task, std::vector<FilterRecord>* records = nullptr);

} // namespace aerofuse::spacetime
