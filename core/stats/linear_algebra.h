#pragma once

#include "core/geometry/place.h"
#include "core/stats/products.h"
#include "core/stats/random.h"

#include <Eigen/Core>

namespace aerofuse {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// LL' = A by LAPACK, from A's lower triangle.
class Cholesky {
public:
    explicit Cholesky(Matrix matrix);

    /// False where A is not numerically positive definite; then nothing else may be called.
    bool ok() const { return ok_; }
    /// Throws a NumericalError that names `what` unless ok.
    const Cholesky& require(const char* what) const;

    /// Half the logarithm of A's determinant.
    double halfLogDeterminant() const;
    Vector diagonal() const { return factor_.diagonal(); }
    /// L⁻¹b.
    Matrix forward(Matrix b) const;
    /// bL'⁻¹, which is `forward` for each row of b.
    Matrix forwardRows(Matrix b) const;
    /// L'⁻¹b.
    Matrix backward(Matrix b) const;
    /// bL⁻¹.
    Matrix backwardRows(Matrix b) const;
    /// L'b.
    Matrix timesUpper(const Matrix& b) const;
    Matrix solve(Matrix b) const { return backward(forward(std::move(b))); }
    Matrix inverse() const;

private:
    Matrix factor_;
    bool ok_ = false;
};

/// Chords in kilometres, a row for each of `from`.
Matrix chordsKm(const std::vector<Place>& from, const std::vector<Place>& to);

/// exp(−distance / range).
Matrix exponentialCorrelation(const Matrix& distances, double range);

/// Factors the exponential correlation matrix of distinct places, from the distances among them.
Cholesky correlationFactor(const Matrix& distances, double range);

Matrix standardNormals(Eigen::Index rows, Eigen::Index columns, Random& random);

/// Predictors times their effects, which is zero without predictors. Eigen would step through a null pointer then.
template <class Predictors, class Effects>
Matrix sumOfEffects(const Predictors& predictors, const Effects& effects) {
    if (predictors.cols() == 0)
        return Matrix::Zero(predictors.rows(), effects.cols());
    return predictors.lazyProduct(effects);
}

} // namespace aerofuse
