#include "core/models/ensemble/weight_field.h"

#include "core/models/ensemble/weight_posterior.h"

#include <algorithm>
#include <numeric>

namespace aerofuse::ensemble {

WeightField::WeightField(const Posterior& posterior, std::vector<Place> sites, int members, Estimation estimation)
    : contrasts_(members), sites_(std::move(sites)) {
    constexpr int groupCount = 8;
    const std::vector<double>& variances = posterior.variable("tau2").values;
    const std::vector<double>& ranges = posterior.variable("rho").values;
    std::vector<Matrix> draws = contrastDraws(posterior, contrasts_);
    if (estimation == Estimation::twoStage)
        std::fill(draws.begin(), draws.end(), medianContrasts(draws));
    std::vector<int> order(draws.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return ranges[a] < ranges[b]; });

    const Matrix distances = chordsKm(sites_, sites_);
    const Eigen::Index width = contrasts_.count();
    for (int group = 0; group < groupCount; ++group) {
        const int first = group * sizeOf(draws) / groupCount;
        const int count = (group + 1) * sizeOf(draws) / groupCount - first;
        if (count == 0)
            continue;
        double variance = 0;
        Matrix mean = Matrix::Zero(sizeOf(sites_), width);
        for (int i = first; i < first + count; ++i) {
            variance += variances[order[i]] / count;
            mean += draws[order[i]] / count;
        }
        Matrix deviations(sizeOf(sites_), count * width);
        for (int i = 0; i < count; ++i)
            deviations.middleCols(i * width, width) = draws[order[first + i]] - mean;

        const double range = ranges[order[first + count / 2]];
        const Matrix inverse = correlationFactor(distances, range).require("the ensemble's weights").inverse();
        deviations = inverse * deviations;
        groups_.push_back(
            {static_cast<double>(count) / sizeOf(draws), range, variance, inverse * mean,
             deviations * deviations.transpose() / static_cast<double>(deviations.cols()) - variance * inverse});
    }
}

Matrix WeightField::weightsAt(const std::vector<Place>& places) const {
    const Matrix distances = chordsKm(sites_, places);
    Matrix weights = Matrix::Zero(contrasts_.members(), sizeOf(places));
    for (const Group& group : groups_) {
        const Matrix correlations = exponentialCorrelation(distances, group.range);
        const Matrix means = group.coefficients.transpose() * correlations;
        const Matrix spread = group.spread * correlations;
        for (int place = 0; place < sizeOf(places); ++place) {
            const double variance = std::max(group.variance + correlations.col(place).dot(spread.col(place)), 0.0);
            // The mean of a logistic-normal variable, to within 0.02 (MacKay, 1992).
            weights.col(place) += group.share * contrasts_.weights(means.col(place) / std::sqrt(1 + pi * variance / 8));
        }
    }
    return weights;
}

} // namespace aerofuse::ensemble
