#pragma once

#include "core/stats/linear_algebra.h"

#include <cholmod.h>

namespace aerofuse {

/// A CHOLMOD workspace with the one supernodal factor that lives in it.
struct CholmodFactor {
    using Long = SuiteSparse_long;

    CholmodFactor();
    ~CholmodFactor();
    CholmodFactor(const CholmodFactor&) = delete;
    CholmodFactor& operator=(const CholmodFactor&) = delete;

    /// A symmetric matrix as CHOLMOD reads it, from sorted columns of which only the lower triangle counts. Without
    /// values it is a pattern.
    static cholmod_sparse view(const std::vector<Long>& starts, const std::vector<Long>& rows, const double* values);

    /// Becomes the factor of a matrix whose pattern `symbolic` has analysed. `common.status` tells how that went.
    void factorize(const CholmodFactor& symbolic, cholmod_sparse matrix);
    double halfLogDeterminant() const;
    /// `system` is CHOLMOD_A, CHOLMOD_L or the like.
    Matrix solve(int system, Matrix b);

    cholmod_common common{};
    cholmod_factor* factor = nullptr;
};

} // namespace aerofuse
