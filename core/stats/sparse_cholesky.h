#pragma once

#include "core/stats/linear_algebra.h"

#include <Eigen/SparseCore>

#include <memory>
#include <optional>

namespace aerofuse {

/// Compressed. A symmetric one holds both its triangles.
using SparseMatrix = Eigen::SparseMatrix<double>;

struct CholmodFactor;

/// The ordering and structure that the factors of all matrices with one pattern share. Safe to use from several
/// threads.
class SparsePattern {
public:
    explicit SparsePattern(const SparseMatrix& symmetric);

private:
    friend class SparseCholesky;
    std::shared_ptr<const CholmodFactor> symbolic_; ///< Null where the pattern is full.
};

/// LL' = PAP' by CHOLMOD for a permutation P, or by LAPACK where A has no zeros. For one thread at a time.
class SparseCholesky {
public:
    SparseCholesky(const SparsePattern& pattern, const SparseMatrix& matrix);

    /// False where A is not numerically positive definite; then nothing else may be called.
    bool ok() const { return std::isfinite(halfLogDeterminant_); }
    double halfLogDeterminant() const { return halfLogDeterminant_; }
    /// L⁻¹Pb.
    Matrix forward(Matrix b) const;
    /// P'L'⁻¹b.
    Matrix backward(Matrix b) const;

private:
    std::optional<Cholesky> full_;
    std::shared_ptr<CholmodFactor> sparse_;
    double halfLogDeterminant_ = std::numeric_limits<double>::quiet_NaN();
};

} // namespace aerofuse
