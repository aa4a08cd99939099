#include "core/stats/sparse_cholesky.h"

#include "core/stats/cholmod_factor.h"

namespace aerofuse {
namespace {

/// A matrix's pattern in CHOLMOD's integers.
struct WidePattern {
    explicit WidePattern(const SparseMatrix& matrix)
        : starts(matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.cols() + 1),
          rows(matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros()) {}

    std::vector<CholmodFactor::Long> starts;
    std::vector<CholmodFactor::Long> rows;
};

void requireAllocated(const CholmodFactor& own) {
    if (own.factor == nullptr || own.common.status < CHOLMOD_OK)
        throw std::bad_alloc();
}

} // namespace

SparsePattern::SparsePattern(const SparseMatrix& symmetric) {
    if (symmetric.nonZeros() == symmetric.rows() * symmetric.cols())
        return;
    const WidePattern wide(symmetric);
    cholmod_sparse pattern = CholmodFactor::view(wide.starts, wide.rows, nullptr);
    const auto analysed = std::make_shared<CholmodFactor>();
    // METIS draws from a random generator that threads share, so its ordering would not be reproducible.
    analysed->common.nmethods = 1;
    analysed->common.method[0].ordering = CHOLMOD_AMD;
    analysed->factor = cholmod_l_analyze(&pattern, &analysed->common);
    requireAllocated(*analysed);
    symbolic_ = analysed;
}

SparseCholesky::SparseCholesky(const SparsePattern& pattern, const SparseMatrix& matrix) {
    if (!pattern.symbolic_) {
        if (full_.emplace(Eigen::Map<const Matrix>(matrix.valuePtr(), matrix.rows(), matrix.cols())).ok())
            halfLogDeterminant_ = full_->halfLogDeterminant();
        return;
    }
    const WidePattern wide(matrix);
    sparse_ = std::make_shared<CholmodFactor>();
    sparse_->factorize(*pattern.symbolic_, CholmodFactor::view(wide.starts, wide.rows, matrix.valuePtr()));
    requireAllocated(*sparse_);
    if (sparse_->common.status == CHOLMOD_OK)
        halfLogDeterminant_ = sparse_->halfLogDeterminant();
}

Matrix SparseCholesky::forward(Matrix b) const {
    return full_ ? full_->forward(std::move(b)) : sparse_->solve(CHOLMOD_L, sparse_->solve(CHOLMOD_P, std::move(b)));
}

Matrix SparseCholesky::backward(Matrix b) const {
    return full_ ? full_->backward(std::move(b)) : sparse_->solve(CHOLMOD_Pt, sparse_->solve(CHOLMOD_Lt, std::move(b)));
}

} // namespace aerofuse
