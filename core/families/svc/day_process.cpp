#include "core/families/svc/day_process.h"

#include "core/stats/kernels.h"

#include <numeric>

namespace aerofuse::svc {
namespace {

/// The lower triangle. The diagonal is raised a little, as sites may share a place.
Matrix lowerCorrelation(const Matrix& distances, double range) {
    const Eigen::Index size = distances.rows();
    Matrix correlation(size, size);
    for (Eigen::Index j = 0; j < size; ++j)
        kernels::exponentialCorrelations(&distances(j, j), size - j, range, &correlation(j, j));
    correlation.diagonal().array() += 1e-9;
    return correlation;
}

} // namespace

DayProcess::DayProcess(const Structure& structure, const Parameters& parameters, int day, Vector sourceOfDay)
    : source(std::move(sourceOfDay)), rangeKm{parameters.rangeKm(day, 0), parameters.rangeKm(day, 1)},
      dailyVariance(structure.dailyVariances(parameters, day)), noiseVariance(parameters.noiseVariance) {
    if (structure.hasLocalIntercept())
        loading[0] = parameters.c11 + parameters.c21 * (source.array() + structure.sourceOffset());
    if (structure.hasSource())
        loading[1] = parameters.c22 * (source.array() + structure.sourceOffset());
}

Matrix DayProcess::covariance(const Matrix& distances, const std::vector<int>& order) const {
    const Eigen::Index size = sizeOf(order);
    const bool natural = size == distances.rows() && std::is_sorted(order.begin(), order.end());
    const auto ordered = [&](const Vector& values) {
        return values.size() > 0 ? Vector(values(order)) : Vector::Zero(size);
    };
    const Vector a = ordered(source);
    const std::array<Vector, 2> weight{ordered(loading[0]), ordered(loading[1])};
    Vector gathered(size);
    std::array<Vector, 2> decay{Vector::Zero(size), Vector::Zero(size)};
    Matrix result(size, size);
    for (Eigen::Index j = 0; j < size; ++j) {
        const Eigen::Index count = size - j;
        for (Eigen::Index i = 0; i < count && !natural; ++i)
            gathered[i] = distances(order[j + i], order[j]);
        for (int process = 0; process < 2; ++process) {
            if (loading[process].size() > 0)
                kernels::exponentialCorrelations(natural ? &distances(j, j) : gathered.data(), count, rangeKm[process],
                                                 decay[process].data());
        }
        result.col(j).tail(count).array() =
            dailyVariance[0] + dailyVariance[1] * a[j] * a.tail(count).array() +
            weight[0][j] * weight[0].tail(count).array() * decay[0].head(count).array() +
            weight[1][j] * weight[1].tail(count).array() * decay[1].head(count).array();
        result(j, j) += noiseVariance;
    }
    return result;
}

Cholesky DayProcess::factor(const Matrix& distances) const {
    std::vector<int> all(distances.rows());
    std::iota(all.begin(), all.end(), 0);
    return Cholesky(covariance(distances, all));
}

Matrix DayProcess::withDailyCoefficients() const {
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

double logDensityUnder(const Cholesky& covariance, const Vector& values) {
    return covariance.ok() ? -covariance.halfLogDeterminant() - 0.5 * covariance.forward(values).squaredNorm()
                           : -infinity;
}

Vector imputeSource(const DayProcess& process, const Cholesky& factor, const Vector& innovation, double meanSlope,
                    const Parameters& parameters, const Matrix& distances, const MissingSourcePrior& gaps,
                    Random& random) {
    const Eigen::Index sites = innovation.size();
    const std::array<double, 2> slopeLoading{parameters.c21, parameters.c22};
    const double dailyIntercept = std::sqrt(process.dailyVariance[0]) * random.normal();
    const double dailySlope = std::sqrt(process.dailyVariance[1]) * random.normal();
    Vector noise = std::sqrt(process.noiseVariance) * standardNormals(sites, 1, random);
    Vector simulated = (dailySlope * process.source + noise).array() + dailyIntercept;
    Vector slope = Vector::Constant(sites, meanSlope + dailySlope);
    std::array<Matrix, 2> correlation;
    for (int k = 0; k < 2; ++k) {
        if (process.loading[k].size() == 0)
            continue;
        correlation[k] = lowerCorrelation(distances, process.rangeKm[k]);
        const Vector dual =
            Cholesky(correlation[k]).require("the local slopes").backward(standardNormals(sites, 1, random));
        const Vector field = correlation[k].selfadjointView<Eigen::Lower>() * dual;
        simulated += process.loading[k].cwiseProduct(field);
        slope += slopeLoading[k] * field;
    }
    const Vector correction = factor.solve(innovation - simulated);
    noise += process.noiseVariance * correction;
    slope.array() += process.dailyVariance[1] * process.source.dot(correction);
    for (int k = 0; k < 2; ++k) {
        if (process.loading[k].size() > 0)
            slope += correlation[k].selfadjointView<Eigen::Lower>() *
                     Vector(slopeLoading[k] * process.loading[k].cwiseProduct(correction));
    }

    Matrix precision = gaps.precision;
    Vector shift = precision * gaps.mean;
    for (int i = 0; i < sizeOf(gaps.sites); ++i) {
        const int site = gaps.sites[i];
        const int unknown = gaps.unknownOf[i];
        precision(unknown, unknown) += square(slope[site]) / process.noiseVariance;
        shift[unknown] += slope[site] * (noise[site] + slope[site] * process.source[site]) / process.noiseVariance;
    }
    const Cholesky root(std::move(precision));
    root.require("the source's gaps");
    const Vector unknowns = root.backward(root.forward(shift) + standardNormals(shift.size(), 1, random));
    Vector source = process.source;
    source(gaps.sites) = unknowns(gaps.unknownOf);
    return source;
}

} // namespace aerofuse::svc
