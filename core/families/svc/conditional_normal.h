#pragma once

#include "core/stats/linear_algebra.h"

namespace aerofuse::svc {

/// The last entries of a normal vector, given its first ones. This is a Cholesky factorization that stops halfway.
struct ConditionalNormal {
    /// Reads the lower triangle of `joint`. Check `given.ok()` before using the other members.
    ConditionalNormal(const Matrix& joint, Eigen::Index givenCount);

    Cholesky given;    ///< The factor of the first entries' covariance.
    Matrix regression; ///< The last entries' conditional mean is this times the whitened first ones.
    Matrix covariance; ///< The last entries' conditional covariance, in both triangles.
};

} // namespace aerofuse::svc
