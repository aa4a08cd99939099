#include "core/families/spacetime/likelihood.h"

#include "core/stats/kernels.h"

#include <Eigen/Cholesky>

namespace aerofuse::spacetime {
namespace {

/// Calls `take(filter, update)` before each day's rows are absorbed, until the filter breaks down.
template <class Take>
void runFilter(const StateSpace& space, const Matrix& series, const Take& take, const Task& task) {
    const Matrix own = series(Eigen::all, space.around.rows);
    Filter filter(space, own);
    while (!filter.finished()) {
        const Filter::Update update = filter.compare(filter.nextDay());
        if (!update.factor || !update.factor->ok())
            return;
        take(filter, update);
        if (!filter.finished() && !space.forgets())
            filter.absorb(update);
        if (space.size > 300)
            task.checkCancelled();
    }
}

FilterStep stepOf(const StateSpace& space, const Filter& filter, const Filter::Update& update) {
    return {update, filter.joined().leftCols(space.forgets() ? 0 : space.changing)};
}

void copyCoreRows(const StateSpace& space, const Filter::Update& update, Matrix& whitened, Vector& logSd) {
    const Vector sd = update.factor->diagonal();
    for (int i = 0; i < update.count; ++i) {
        if (space.around.position[update.first + i] >= space.around.coreCount)
            continue;
        const int row = space.around.rows[update.first + i];
        whitened.col(row) = update.whitened.col(i).tail(whitened.rows());
        logSd[row] = std::log(sd[i] * space.covariance.instruments[space.observations.networkOf(row)].gain);
    }
}

/// Recursive least squares, which turns whitened rows into innovations that allow for the unknown fixed effects.
void integrateFixedEffects(const Matrix& whitened, Evidence& evidence) {
    const Eigen::Index fixed = evidence.fixedMean.size();
    Vector shared(fixed);
    for (Eigen::Index row = 0; row < whitened.cols(); ++row) {
        const auto design = whitened.col(row).head(fixed);
        shared.setZero();
        for (Eigen::Index j = 0; j < fixed; ++j)
            kernels::addMultiple(evidence.fixedCovariance.col(j).data(), fixed, design[j], shared.data());
        const double sd = std::sqrt(1 + design.dot(shared));
        const double error = (whitened(fixed, row) - design.dot(evidence.fixedMean)) / sd;
        shared /= sd;
        evidence.fixedMean += error * shared;
        for (Eigen::Index j = 0; j < fixed; ++j)
            kernels::addMultiple(shared.data(), fixed, -shared[j], evidence.fixedCovariance.col(j).data());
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

FilterRecord recordFilter(const StateSpace& space, const Matrix& series, const Task& task) {
    FilterRecord record;
    const auto take = [&](const Filter& filter, const Filter::Update& update) {
        record.push_back(stepOf(space, filter, update));
    };
    runFilter(space, series, take, task);
    return record;
}

Evidence weigh(const Observations& observations, const std::vector<Neighbourhood>& neighbourhoods,
               const Covariance& covariance, const Task& task, std::vector<FilterRecord>* records) {
    const Matrix series = seriesOf(observations, covariance);
    Matrix whitened = Matrix::Constant(series.rows(), series.cols(), missing);
    Evidence evidence{{Vector(series.cols()), Vector::Zero(series.cols())},
                      Vector::Zero(series.rows() - 1),
                      covariance.fixedVariance.asDiagonal()};
    for (int column = 0; column < sizeOf(observations.undetermined); ++column) {
        if (observations.undetermined[column])
            evidence.fixedCovariance(column, column) = 0;
    }
    if (records != nullptr)
        records->assign(neighbourhoods.size(), {});
    task.forEach(sizeOf(neighbourhoods), [&](int index) {
        const StateSpace space(observations, neighbourhoods[index], covariance);
        const auto take = [&](const Filter& filter, const Filter::Update& update) {
            copyCoreRows(space, update, whitened, evidence.innovations.logSd);
            if (records != nullptr)
                (*records)[index].push_back(stepOf(space, filter, update));
        };
        runFilter(space, series, take, task);
        task.checkCancelled();
    });
    integrateFixedEffects(whitened, evidence);
    return evidence;
}

} // namespace aerofuse::spacetime
