#pragma once

#include "core/families/spacetime/likelihood.h"

namespace aerofuse::spacetime {

/// The derivatives of one neighbourhood's share of the log likelihood by everything that its filter was given.
struct Adjoint {
    Matrix prior;          ///< By each entry of the stationary covariance.
    Vector logPersistence; ///< By changing element.
    Vector noise;          ///< By entry of the neighbourhood.
    /// By entry: minus the derivative by its reading. With one neighbourhood it is Σ⁻¹ times the residuals.
    Vector weights;
};

/// Differentiates the filter in reverse, in about twice its time, however many hyperparameters there are.
/// `combinations` turns the series into those whose squares the likelihood holds: in its first column the residuals,
/// then the design times a root of the fixed effects' covariance.
Adjoint differentiateFilter(const StateSpace& space, const FilterRecord& record, const Matrix& combinations,
                            const Task& task);

/// Whitens further series, a row each, with the gains that the filter found.
Matrix whitenAgain(const StateSpace& space, const FilterRecord& record, Matrix series);

} // namespace aerofuse::spacetime
