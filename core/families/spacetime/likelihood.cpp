#include "core/families/spacetime/likelihood.h"

#include <Eigen/Cholesky>

namespace aerofuse::spacetime {
namespace {

/// Leaves the core's rows as they are from any day on which the filter breaks down.
void whitenCore(const StateSpace& space, const Matrix& series, Matrix& whitened, Vector& logSd, const Task& task) {
    const Matrix own = series(Eigen::all, space.around.rows);
    Filter filter(space, own);
    while (!filter.finished()) {
        const Filter::Update update = filter.compare(filter.nextDay());
        if (!update.factor || !update.factor->ok())
            return;
        const Vector sd = update.factor->diagonal();
        for (int i = 0; i < update.count; ++i) {
            if (space.around.position[update.first + i] >= space.around.coreCount)
                continue;
            const int row = space.around.rows[update.first + i];
            whitened.col(row) = update.whitened.col(i).tail(series.rows());
            logSd[row] = std::log(sd[i] * space.covariance.instruments[space.observations.networkOf(row)].gain);
        }
        if (!filter.finished())
            filter.absorb(update);
        if (space.size > 300)
            task.checkCancelled();
    }
}

/// Recursive least squares, which turns whitened rows into innovations that allow for the unknown fixed effects.
void integrateFixedEffects(const Matrix& whitened, Evidence& evidence) {
    const Eigen::Index fixed = evidence.fixedMean.size();
    Vector shared(fixed);
    for (Eigen::Index row = 0; row < whitened.cols(); ++row) {
        const auto design = whitened.col(row).head(fixed);
        shared.noalias() = evidence.fixedCovariance.lazyProduct(design);
        const double sd = std::sqrt(1 + design.dot(shared));
        const double error = (whitened(fixed, row) - design.dot(evidence.fixedMean)) / sd;
        shared /= sd;
        evidence.fixedMean += error * shared;
        evidence.fixedCovariance.noalias() -= shared.lazyProduct(shared.transpose());
        evidence.innovations.standardized[row] = error;
        evidence.innovations.logSd[row] += std::log(sd);
    }
}

} // namespace

Matrix seriesOf(const Observations& observations, const Covariance& covariance) {
    Matrix series = observations.columns;
    for (int row = 0; row < observations.count(); ++row)
        series(series.rows() - 1, row) /= covariance.instruments[observations.networkOf(row)].gain;
    return series;
}

Matrix Evidence::fixedRoot() const {
    const Eigen::LDLT<Matrix> factor(fixedCovariance);
    const Matrix lower = factor.matrixL();
    return factor.transpositionsP().transpose() * (lower * factor.vectorD().cwiseMax(0).cwiseSqrt().asDiagonal());
}

Evidence weigh(const Observations& observations, const std::vector<Neighbourhood>& neighbourhoods,
               const Covariance& covariance, const Task& task) {
    const Matrix series = seriesOf(observations, covariance);
    Matrix whitened = Matrix::Constant(series.rows(), series.cols(), missing);
    Evidence evidence{{Vector(series.cols()), Vector::Zero(series.cols())},
                      Vector::Zero(series.rows() - 1),
                      covariance.fixedVariance.asDiagonal()};
    for (int column = 0; column < sizeOf(observations.undetermined); ++column) {
        if (observations.undetermined[column])
            evidence.fixedCovariance(column, column) = 0;
    }
    task.forEach(sizeOf(neighbourhoods), [&](int index) {
        whitenCore(StateSpace(observations, neighbourhoods[index], covariance), series, whitened,
                   evidence.innovations.logSd, task);
        task.checkCancelled();
    });
    integrateFixedEffects(whitened, evidence);
    return evidence;
}

} // namespace aerofuse::spacetime
