#include "core/stats/sparse_cholesky.h"

#include "core/stats/cholmod_factor.h"

#include <algorithm>
#include <map>

namespace aerofuse {
namespace {

using Long = CholmodFactor::Long;

/// An analysis with the lower triangle of the permuted pattern. CHOLMOD would otherwise permute every matrix anew.
struct PermutedPattern : CholmodFactor {
    void permute(const SparseMatrix& symmetric) {
        const auto* original = static_cast<const Long*>(factor->Perm);
        std::vector<Long> position(symmetric.cols());
        for (Long i = 0; i < symmetric.cols(); ++i)
            position[original[i]] = i;
        for (Long column = 0; column < symmetric.cols(); ++column) {
            std::map<Long, int> entries;
            const int* const range = symmetric.outerIndexPtr() + original[column];
            for (int entry = range[0]; entry < range[1]; ++entry)
                entries[position[symmetric.innerIndexPtr()[entry]]] = entry;
            for (auto entry = entries.find(column); entry != entries.end(); ++entry) {
                rows.push_back(entry->first);
                sources.push_back(entry->second);
            }
            starts.push_back(static_cast<Long>(rows.size()));
        }
        factor->ordering = CHOLMOD_NATURAL;
    }

    std::vector<Long> starts{0};
    std::vector<Long> rows;
    std::vector<int> sources; ///< Each entry's index among the values of the matrix as it is given.
};

void requireAllocated(const CholmodFactor& own) {
    if (own.factor == nullptr || own.common.status < CHOLMOD_OK)
        throw std::bad_alloc();
}

} // namespace

SparsePattern::SparsePattern(const SparseMatrix& symmetric) {
    if (symmetric.nonZeros() == symmetric.rows() * symmetric.cols())
        return;
    const std::vector<Long> starts(symmetric.outerIndexPtr(), symmetric.outerIndexPtr() + symmetric.cols() + 1);
    const std::vector<Long> rows(symmetric.innerIndexPtr(), symmetric.innerIndexPtr() + symmetric.nonZeros());
    cholmod_sparse pattern = CholmodFactor::view(starts, rows, nullptr);
    const auto analysed = std::make_shared<PermutedPattern>();
    // METIS draws from a random generator that threads share, so its ordering would not be reproducible.
    analysed->common.nmethods = 1;
    analysed->common.method[0].ordering = CHOLMOD_AMD;
    analysed->factor = cholmod_l_analyze(&pattern, &analysed->common);
    requireAllocated(*analysed);
    analysed->permute(symmetric);
    symbolic_ = analysed;
}

SparseCholesky::SparseCholesky(const SparsePattern& pattern, const SparseMatrix& matrix) {
    if (!pattern.symbolic_) {
        if (full_.emplace(Eigen::Map<const Matrix>(matrix.valuePtr(), matrix.rows(), matrix.cols())).ok())
            halfLogDeterminant_ = full_->halfLogDeterminant();
        return;
    }
    const auto& permuted = static_cast<const PermutedPattern&>(*pattern.symbolic_);
    std::vector<double> values(permuted.sources.size());
    std::transform(permuted.sources.begin(), permuted.sources.end(), values.begin(),
                   [&](int source) { return matrix.valuePtr()[source]; });
    sparse_ = std::make_shared<CholmodFactor>();
    sparse_->factorize(permuted, CholmodFactor::view(permuted.starts, permuted.rows, values.data()));
    requireAllocated(*sparse_);
    sparse_->factor->ordering = CHOLMOD_AMD; // Solving does permute.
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
