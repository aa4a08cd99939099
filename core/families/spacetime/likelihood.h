#pragma once

#include "core/families/spacetime/filter.h"
#include "core/mcmc/laplace.h"

namespace aerofuse::spacetime {

/// The design's columns, then the readings divided by their networks' gains.
Matrix seriesOf(const Observations& observations, const Covariance& covariance);

/// What the rows say at one value of the hyperparameters, with every effect integrated out.
struct Evidence {
    Innovations innovations; ///< By row; NaN where the calculation broke down.
    Vector fixedMean;
    Matrix fixedCovariance;

    /// R with RR' = fixedCovariance, which may be singular.
    Matrix fixedRoot() const;
};

/// Each row is predicted from the rows before it in its own neighbourhood. With one neighbourhood that is exact, and
/// with several it is Vecchia's (1988) approximation.
Evidence weigh(const Observations& observations, const std::vector<Neighbourhood>& neighbourhoods,
               const Covariance& covariance, const Task& task);

} // namespace aerofuse::spacetime
