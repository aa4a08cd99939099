#include "core/stats/linear_algebra.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/stats/kernels.h"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dpotrf_(const char* triangle, const int* size, double* matrix, const int* stride, int* info, std::size_t);
void dpotri_(const char* triangle, const int* size, double* matrix, const int* stride, int* info, std::size_t);
}
// NOLINTEND(readability-identifier-naming)

namespace aerofuse {

Cholesky::Cholesky(Matrix matrix) : factor_(std::move(matrix)) {
    const int size = static_cast<int>(factor_.rows());
    int info = 0;
    if (size > 0)
        dpotrf_("L", &size, factor_.data(), &size, &info, 1);
    ok_ = info == 0 && factor_.diagonal().allFinite();
}

const Cholesky& Cholesky::require(const char* what) const {
    if (!ok_)
        throw NumericalError(text("The calculation broke down in ", what, ". Check the table for extreme values, ",
                                  "and leave out predictors that nearly repeat each other."));
    return *this;
}

double Cholesky::halfLogDeterminant() const {
    return factor_.diagonal().array().log().sum();
}

Matrix Cholesky::forward(Matrix b) const {
    if (b.cols() == 1)
        factor_.triangularView<Eigen::Lower>().solveInPlace(b.col(0));
    else if (b.size() > 0)
        factor_.triangularView<Eigen::Lower>().solveInPlace(b);
    return b;
}

Matrix Cholesky::forwardRows(Matrix b) const {
    if (b.size() > 0)
        factor_.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(b);
    return b;
}

Matrix Cholesky::backward(Matrix b) const {
    if (b.cols() == 1)
        factor_.transpose().triangularView<Eigen::Upper>().solveInPlace(b.col(0));
    else if (b.size() > 0)
        factor_.transpose().triangularView<Eigen::Upper>().solveInPlace(b);
    return b;
}

Matrix Cholesky::backwardRows(Matrix b) const {
    if (b.size() > 0)
        factor_.triangularView<Eigen::Lower>().solveInPlace<Eigen::OnTheRight>(b);
    return b;
}

Matrix Cholesky::timesUpper(const Matrix& b) const {
    return factor_.transpose().triangularView<Eigen::Upper>() * b;
}

Matrix Cholesky::inverse() const {
    Matrix result = factor_;
    const int size = static_cast<int>(result.rows());
    int info = 0;
    if (size > 0)
        dpotri_("L", &size, result.data(), &size, &info, 1);
    result.triangularView<Eigen::StrictlyUpper>() = result.transpose();
    return result;
}

Matrix chordsKm(const std::vector<Place>& from, const std::vector<Place>& to) {
    Matrix distances(sizeOf(from), sizeOf(to));
    for (int j = 0; j < sizeOf(to); ++j)
        kernels::chordsKm(from.data(), distances.rows(), to[j], distances.data() + j * distances.rows());
    return distances;
}

Matrix exponentialCorrelation(const Matrix& distances, double range) {
    Matrix correlations(distances.rows(), distances.cols());
    kernels::exponentialCorrelations(distances.data(), distances.size(), range, correlations.data());
    return correlations;
}

Cholesky correlationFactor(const Matrix& distances, double range) {
    return Cholesky(exponentialCorrelation(distances, range));
}

Matrix standardNormals(Eigen::Index rows, Eigen::Index columns, Random& random) {
    Matrix normals(rows, columns);
    for (double& entry : normals.reshaped())
        entry = random.normal();
    return normals;
}

} // namespace aerofuse
