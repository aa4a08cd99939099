#include "core/families/spacetime/covariance.h"

namespace aerofuse::spacetime {

double Kernel::variance() const {
    double total = 0;
    for (const Scale& scale : scales)
        total += scale.variance;
    return total;
}

Matrix Kernel::at(const Matrix& distances) const {
    Matrix covariances = Matrix::Zero(distances.rows(), distances.cols());
    for (const Scale& scale : scales)
        covariances += scale.variance * exponentialCorrelation(distances, scale.rangeKm);
    return covariances;
}

} // namespace aerofuse::spacetime
