#include "core/models/ensemble/weight_field.h"

#include "core/models/ensemble/weight_posterior.h"

#include <algorithm>
#include <numeric>

namespace aerofuse::ensemble {
namespace {

/// At most `most` draws, evenly spaced in the order of their ranges.
std::vector<int> drawsByRange(const std::vector<double>& ranges, int most) {
    std::vector<int> order(ranges.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return ranges[a] < ranges[b]; });
    std::vector<int> kept(std::min(most, sizeOf(order)));
    for (std::size_t i = 0; i < kept.size(); ++i)
        kept[i] = order[(2 * i + 1) * order.size() / (2 * kept.size())];
    return kept;
}

} // namespace

WeightField::WeightField(const Posterior& posterior, std::vector<Place> sites, int members, Estimation estimation)
    : members_(members), sites_(std::move(sites)) {
    constexpr int groupCount = 8;
    constexpr int mostDraws = 512;
    const std::vector<double>& variances = posterior.variable("tau2").values;
    const std::vector<double>& ranges = posterior.variable("rho").values;
    const Contrasts basis(members);
    std::vector<Matrix> draws = contrastDraws(posterior, basis);
    if (estimation == Estimation::twoStage)
        std::fill(draws.begin(), draws.end(), medianContrasts(draws, basis));
    const std::vector<int> kept = drawsByRange(ranges, mostDraws);

    const Matrix distances = chordsKm(sites_, sites_);
    for (int index = 0; index < groupCount; ++index) {
        const int first = index * sizeOf(kept) / groupCount;
        const int count = (index + 1) * sizeOf(kept) / groupCount - first;
        if (count == 0)
            continue;
        const double range = ranges[kept[first + count / 2]];
        Group group{range, correlationFactor(distances, range).require("the ensemble's weights").inverse(),
                    Vector(count), std::vector<Matrix>(members - 1, Matrix(count, sizeOf(sites_)))};
        for (int i = 0; i < count; ++i) {
            group.variances[i] = variances[kept[first + i]];
            const Matrix logits = basis.logits(draws[kept[first + i]]);
            for (int member = 0; member < members - 1; ++member)
                group.coefficients[member].row(i) = (logits.col(member) - logits.col(members - 1)).transpose();
        }
        for (Matrix& coefficients : group.coefficients)
            coefficients *= group.inverseCorrelation;
        groups_.push_back(std::move(group));
    }
}

Matrix WeightField::weightsAt(const std::vector<Place>& places) const {
    constexpr double largestLogit = 200;
    const Matrix distances = chordsKm(sites_, places);
    Matrix weights = Matrix::Zero(members_, sizeOf(places));
    std::vector<Eigen::ArrayXXd> odds(members_);
    for (const Group& group : groups_) {
        const Matrix correlations = exponentialCorrelation(distances, group.range);
        const Eigen::RowVectorXd unexplained =
            (1 - (group.inverseCorrelation * correlations).cwiseProduct(correlations).colwise().sum().array()).max(0);
        // Shrinking its logit gives the mean of a logistic-normal variable to within 0.02 (MacKay, 1992).
        const Eigen::ArrayXXd shrinkage = (1 + pi / 8 * group.variances.lazyProduct(unexplained).array()).rsqrt();
        odds.back().setOnes(shrinkage.rows(), shrinkage.cols());
        Eigen::ArrayXXd total = odds.back();
        for (int member = 0; member < members_ - 1; ++member) {
            const Matrix logits = group.coefficients[member] * correlations;
            odds[member] = (logits.array() * shrinkage).max(-largestLogit).min(largestLogit).exp();
            total += odds[member];
        }
        for (int member = 0; member < members_; ++member)
            weights.row(member) += (odds[member] / total).matrix().colwise().sum();
    }
    for (auto place : weights.colwise())
        place /= place.sum();
    return weights;
}

} // namespace aerofuse::ensemble
