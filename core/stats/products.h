#pragma once

#include <Eigen/Core>

#include <algorithm>

/// Matrix products by BLAS. Eigen's operator instantiates several kernels for each pair of operand types in each unit,
/// which would be a large part of the build; these are compiled once.
namespace aerofuse {

/// A matrix, a vector, a block of one or the transpose of any of these. It must not outlive what it refers to.
struct MatrixView {
    template <class Stored>
    MatrixView(const Eigen::DenseBase<Stored>& matrix)
        : data(matrix.derived().data()), rows(static_cast<int>(matrix.rows())),
          columns(static_cast<int>(matrix.cols())), transposed(Stored::IsRowMajor),
          stride(std::max({static_cast<int>(matrix.derived().outerStride()), transposed ? columns : rows, 1})) {
        static_assert(Stored::InnerStrideAtCompileTime == 1, "BLAS needs contiguous columns or rows.");
    }

    const double* data;
    int rows;
    int columns;
    bool transposed; ///< Whether it is stored by rows.
    int stride;
};

Eigen::MatrixXd product(MatrixView a, MatrixView b);

/// Adds `factor` times ab to `sum`, which must not overlap either.
void addProduct(Eigen::Ref<Eigen::MatrixXd> sum, double factor, MatrixView a, MatrixView b);

/// Replaces a square matrix by the mean of itself and its transpose.
void symmetrize(Eigen::Ref<Eigen::MatrixXd> square);

/// Each row's dot product with the same row of `b`.
Eigen::VectorXd rowDots(MatrixView a, MatrixView b);

} // namespace aerofuse
