#include "core/families/downscaler/day_effects.h"

#include "core/stats/log_product.h"

namespace aerofuse::downscaler {

DayEffects::DayEffects(const RowSums& statistics, const TemporalParameters& parameters)
    : noiseVariance_(parameters.noiseVariance), blocks_(statistics.dayCount()) {
    // An effect's prior precision is (diag(neighbours) − dependence · adjacency) / variance.
    const Eigen::Array2d dependence(parameters.dependence[0], parameters.dependence[1]);
    const Eigen::Array2d precision(1 / parameters.variance[0], 1 / parameters.variance[1]);
    const Eigen::Vector2d offDiagonal = -dependence * precision;
    const double noisePrecision = 1 / noiseVariance_;

    LogProduct priorPivots;
    LogProduct inversePivots;
    Eigen::Array2d priorPivot = Eigen::Array2d::Constant(infinity);
    Eigen::Matrix2d inverse = Eigen::Matrix2d::Zero();
    const Eigen::Index days = statistics.dayCount();
    for (Eigen::Index day = 0; day < days; ++day) {
        const double neighbours = day == 0 || day == days - 1 ? 1 : 2;
        priorPivot = neighbours - dependence.square() / priorPivot;
        priorPivots.multiply(priorPivot.prod());

        const Eigen::Matrix2d coupling = offDiagonal.asDiagonal() * inverse.transpose();
        // The border's first two columns are 1 and the source, just as a day's own are.
        Eigen::Matrix2d pivot = statistics.dayProducts.block<2, 2>(0, 2 * day) * noisePrecision -
                                coupling.lazyProduct(coupling.transpose());
        pivot.diagonal() += (neighbours * precision).matrix();
        const double first = 1 / std::sqrt(pivot(0, 0));
        const double second = std::sqrt(pivot(0, 0) / (pivot(0, 0) * pivot(1, 1) - square(pivot(1, 0))));
        inverse << first, 0, -pivot(1, 0) * square(first) * second, second;
        inversePivots.multiply(first * second);
        blocks_[day] = {inverse, coupling};
    }
    logConstant_ = inversePivots.value() + 0.5 * (priorPivots.value() + statistics.dayCount() * precision.log().sum() -
                                                  statistics.rowCount * std::log(noiseVariance_));
}

void DayEffects::forward(Matrix& columns) const {
    const Eigen::Index size = columns.rows();
    double* today = columns.data();
    const double* yesterday = today; // The first day's coupling is zero.
    for (const Block& block : blocks_) {
        const Eigen::Matrix2d c = block.coupling;
        const Eigen::Matrix2d inverse = block.inverse;
        for (Eigen::Index i = 0; i < size; ++i) {
            const double intercept = today[i] - c(0, 0) * yesterday[i] - c(0, 1) * yesterday[size + i];
            const double slope = today[size + i] - c(1, 1) * yesterday[size + i];
            today[i] = inverse(0, 0) * intercept;
            today[size + i] = inverse(1, 0) * intercept + inverse(1, 1) * slope;
        }
        yesterday = today;
        today += 2 * size;
    }
}

Matrix DayEffects::integrate(const Matrix& products, Matrix dayProducts) const {
    forward(dayProducts);
    Matrix result = products / noiseVariance_;
    if (result.rows() == 3) { // The sampler's hot path, too thin for BLAS to pay.
        Eigen::Matrix3d total = Eigen::Matrix3d::Zero();
        for (const auto column : Eigen::Map<Eigen::Matrix3Xd>(dayProducts.data(), 3, dayProducts.cols()).colwise())
            total.noalias() += column * column.transpose();
        return result - total / square(noiseVariance_);
    }
    result.selfadjointView<Eigen::Lower>().rankUpdate(dayProducts, -1 / square(noiseVariance_));
    return result.selfadjointView<Eigen::Lower>();
}

Matrix DayEffects::regression(Matrix dayProducts) const {
    forward(dayProducts);
    return backward(std::move(dayProducts)) / noiseVariance_;
}

Matrix DayEffects::backward(Matrix rows) const {
    Eigen::MatrixX2d today(rows.rows(), 2);
    for (Eigen::Index day = sizeOf(blocks_) - 1; day >= 0; --day) {
        today = rows.middleCols<2>(2 * day);
        if (day + 1 < sizeOf(blocks_))
            today -= rows.middleCols<2>(2 * day + 2).lazyProduct(blocks_[day + 1].coupling);
        rows.middleCols<2>(2 * day) = today.lazyProduct(blocks_[day].inverse);
    }
    return rows;
}

std::vector<Eigen::Matrix2d> DayEffects::covariances() const {
    std::vector<Eigen::Matrix2d> result(blocks_.size());
    Eigen::Matrix2d fromLater = Eigen::Matrix2d::Zero();
    for (int day = sizeOf(blocks_) - 1; day >= 0; --day) {
        const Block& block = blocks_[day];
        result[day] = block.inverse.transpose() * (Eigen::Matrix2d::Identity() + fromLater) * block.inverse;
        fromLater = block.coupling.transpose() * result[day] * block.coupling;
    }
    return result;
}

Continuation continueBeyond(double conditionalVariance, double dependence, int daysBeyond) {
    const double root = std::sqrt(1 - square(dependence));
    const double persistence = std::pow(dependence / (1 + root), daysBeyond);
    return {persistence, conditionalVariance / (2 * root) * (1 - square(persistence))};
}

} // namespace aerofuse::downscaler
