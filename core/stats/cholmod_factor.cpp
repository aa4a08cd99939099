#include "core/stats/cholmod_factor.h"

#include "core/stats/log_product.h"

#include <omp.h>

namespace aerofuse {

CholmodFactor::CholmodFactor() {
    cholmod_l_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SUPERNODAL;
}

CholmodFactor::~CholmodFactor() {
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
}

cholmod_sparse CholmodFactor::view(const std::vector<Long>& starts, const std::vector<Long>& rows,
                                   const double* values) {
    cholmod_sparse matrix{};
    matrix.nrow = matrix.ncol = starts.size() - 1;
    matrix.nzmax = rows.size();
    matrix.p = const_cast<Long*>(starts.data());
    matrix.i = const_cast<Long*>(rows.data());
    matrix.x = const_cast<double*>(values);
    matrix.stype = -1;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
    matrix.sorted = matrix.packed = 1;
    return matrix;
}

void CholmodFactor::factorize(const CholmodFactor& symbolic, cholmod_sparse matrix) {
    factor = cholmod_l_copy_factor(symbolic.factor, &common);
    if (factor == nullptr)
        return;
#if _OPENMP >= 200805
    // CHOLMOD would start four threads of its own, whatever the user asked for.
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    cholmod_l_factorize(&matrix, factor, &common);
    omp_set_max_active_levels(levels);
#else // Microsoft's OpenMP 2.0 has no such setting.
    cholmod_l_factorize(&matrix, factor, &common);
#endif
}

double CholmodFactor::halfLogDeterminant() const {
    const auto* columns = static_cast<const Long*>(factor->super);
    const auto* rows = static_cast<const Long*>(factor->pi);
    LogProduct pivots;
    for (std::size_t node = 0; node < factor->nsuper; ++node) {
        const double* block = static_cast<const double*>(factor->x) + static_cast<const Long*>(factor->px)[node];
        for (Long j = 0; j < columns[node + 1] - columns[node]; ++j)
            pivots.multiply(block[j * (rows[node + 1] - rows[node] + 1)]);
    }
    return pivots.value();
}

Matrix CholmodFactor::solve(int system, Matrix b) {
    cholmod_dense given{};
    given.nrow = given.d = b.rows();
    given.ncol = b.cols();
    given.nzmax = b.size();
    given.x = b.data();
    given.xtype = CHOLMOD_REAL;
    cholmod_dense* solved = cholmod_l_solve(system, factor, &given, &common);
    if (solved == nullptr)
        throw std::bad_alloc();
    std::copy_n(static_cast<const double*>(solved->x), b.size(), b.data());
    cholmod_l_free_dense(&solved, &common);
    return b;
}

} // namespace aerofuse
