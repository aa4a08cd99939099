#include "core/stats/products.h"

#include "core/stats/kernels.h"

namespace aerofuse {

namespace {

/// Sets `sum` to `kept` times itself plus `factor` times ab. Eigen's headers declare the BLAS routines.
void multiply(Eigen::Ref<Eigen::MatrixXd> sum, double kept, double factor, const MatrixView& a, const MatrixView& b) {
    eigen_assert(a.columns == b.rows && sum.rows() == a.rows && sum.cols() == b.columns);
    // Some builds of gemv multiply the old entries by zero, which would keep a NaN.
    if (kept == 0 && (a.columns == 0 || b.columns == 1))
        sum.setZero();
    if (a.columns == 0 || sum.size() == 0)
        return;
    const char* const ofA = a.transposed ? "T" : "N";
    if (b.columns == 1) {
        const int step = b.transposed ? b.stride : 1;
        const int one = 1;
        dgemv_(ofA, a.transposed ? &a.columns : &a.rows, a.transposed ? &a.rows : &a.columns, &factor, a.data,
               &a.stride, b.data, &step, &kept, sum.data(), &one);
        return;
    }
    const int stride = static_cast<int>(sum.outerStride());
    dgemm_(ofA, b.transposed ? "T" : "N", &a.rows, &b.columns, &a.columns, &factor, a.data, &a.stride, b.data,
           &b.stride, &kept, sum.data(), &stride);
}

} // namespace

Eigen::MatrixXd product(MatrixView a, MatrixView b) {
    Eigen::MatrixXd result(a.rows, b.columns);
    multiply(result, 0, 1, a, b);
    return result;
}

void addProduct(Eigen::Ref<Eigen::MatrixXd> sum, double factor, MatrixView a, MatrixView b) {
    multiply(sum, 1, factor, a, b);
}

void symmetrize(Eigen::Ref<Eigen::MatrixXd> square) {
    for (Eigen::Index j = 0; j < square.cols(); ++j) {
        for (Eigen::Index i = 0; i < j; ++i)
            square(i, j) = square(j, i) = 0.5 * (square(i, j) + square(j, i));
    }
}

Eigen::VectorXd rowDots(MatrixView a, MatrixView b) {
    eigen_assert(!a.transposed && !b.transposed && a.rows == b.rows && a.columns == b.columns);
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(a.rows);
    for (Eigen::Index column = 0; column < a.columns; ++column)
        kernels::addRowProducts(a.data + column * a.stride, b.data + column * b.stride, a.rows, 1, sums.data());
    return sums;
}

} // namespace aerofuse
