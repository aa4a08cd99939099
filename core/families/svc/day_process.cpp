#include "core/families/svc/day_process.h"

#include "core/stats/kernels.h"

#include <numeric>

namespace aerofuse::svc {

DayProcess::DayProcess(const Structure& structure, const Parameters& parameters, int day, Vector sourceOfDay)
    : source(std::move(sourceOfDay)), rangeKm{parameters.rangeKm(day, 0), parameters.rangeKm(day, 1)},
      dailyVariance(structure.dailyVariances(parameters, day)), noiseVariance(parameters.noiseVariance) {
    if (structure.hasLocalIntercept())
        loading[0] = parameters.c11 + parameters.c21 * (source.array() + structure.sourceOffset());
    if (structure.hasSource())
        loading[1] = parameters.c22 * (source.array() + structure.sourceOffset());
}

DayProcess::Combinations DayProcess::innovationsAt(const std::vector<int>& sites) const {
    Combinations rows{sites, Eigen::MatrixX4d::Zero(sizeOf(sites), 4), Vector::Constant(sizeOf(sites), noiseVariance)};
    rows.weights.col(0).setOnes();
    rows.weights.col(1) = source(sites);
    for (int process = 0; process < 2; ++process) {
        if (loading[process].size() > 0)
            rows.weights.col(2 + process) = loading[process](sites);
    }
    return rows;
}

Matrix DayProcess::covariance(const Matrix& distances, const Combinations& rows) const {
    const Eigen::Index size = sizeOf(rows.sites);
    Vector gathered(size);
    Eigen::ArrayX2d correlations = Eigen::ArrayX2d::Zero(size, 2);
    Matrix result(size, size);
    for (Eigen::Index j = 0; j < size; ++j) {
        const Eigen::Index count = size - j;
        const double* const fromSite = distances.col(rows.sites[j]).data();
        for (Eigen::Index i = 0; i < count; ++i)
            gathered[i] = fromSite[rows.sites[j + i]];
        for (int process = 0; process < 2; ++process) {
            if (loading[process].size() > 0)
                kernels::exponentialCorrelations(gathered.data(), count, rangeKm[process], &correlations(0, process));
        }
        const auto products = [&](int term, double variance = 1) {
            return variance * rows.weights(j, term) * rows.weights.col(term).tail(count).array();
        };
        auto column = result.col(j).tail(count).array();
        column = products(2) * correlations.col(0).head(count) + products(3) * correlations.col(1).head(count);
        if (dailyVariance[0] > 0)
            column += products(0, dailyVariance[0]) + products(1, dailyVariance[1]);
        column[0] += rows.noiseVariance[j];
    }
    return result;
}

Cholesky DayProcess::factor(const Matrix& distances) const {
    std::vector<int> all(distances.rows());
    std::iota(all.begin(), all.end(), 0);
    return Cholesky(covariance(distances, innovationsAt(all)));
}

Matrix DayProcess::covarianceWithDailyCoefficients() const {
    Matrix columns(source.size(), 2);
    columns.col(0).setConstant(dailyVariance[0]);
    columns.col(1) = dailyVariance[1] * source;
    return columns;
}

Vector innovationOf(const Matrix& completeReadings, int day, double rho, const Matrix& design, const Vector& fixed) {
    Vector innovation = completeReadings.col(day) - design * fixed;
    if (day > 0)
        innovation -= rho * completeReadings.col(day - 1);
    return innovation;
}

} // namespace aerofuse::svc
