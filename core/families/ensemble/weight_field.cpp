#include "core/families/ensemble/weight_field.h"

#include "core/families/ensemble/weight_posterior.h"
#include "core/stats/kernels.h"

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

/// The logits over the last member's from these draws of contrasts, with a column per member and then draw.
Matrix logitsOverLast(const std::vector<Matrix>& draws, const std::vector<int>& wanted, const Contrasts& basis) {
    Matrix all(draws.front().rows(), basis.count() * wanted.size());
    for (Eigen::Index i = 0; i < sizeOf(wanted); ++i) {
        const Matrix logits = basis.logits(draws[wanted[i]]);
        for (Eigen::Index member = 0; member < basis.count(); ++member)
            all.col(member * sizeOf(wanted) + i) = logits.col(member) - logits.col(basis.count());
    }
    return all;
}

} // namespace

WeightField::WeightField(const Posterior& posterior, const std::vector<Place>& sites, int members,
                         Estimation estimation, WeightCovariates covariates, bool divided, const Task& task)
    : members_(members), covariates_(std::move(covariates)), patchwork_(sites, divided, task),
      krigings_(patchwork_.patches.size()) {
    constexpr int groupCount = 8;
    // With covariates, every draw costs on every day.
    const int mostDraws = covariates_.count() > 0 ? 128 : 512;
    const std::vector<double>& variances = posterior.variable("tau2").values;
    const std::vector<double>& ranges = posterior.variable("rho").values;
    const Contrasts basis(members);
    std::vector<Matrix> draws = contrastDraws(posterior, basis);
    std::vector<Matrix> effects = effectDraws(posterior, basis, covariates_);
    if (estimation == Estimation::twoStage) {
        std::fill(draws.begin(), draws.end(), medianContrasts(draws, basis));
        std::fill(effects.begin(), effects.end(), medianContrasts(effects, basis));
    }
    const std::vector<int> kept = drawsByRange(ranges, mostDraws);

    for (int index = 0; index < groupCount; ++index) {
        const std::vector<int> own(kept.begin() + index * sizeOf(kept) / groupCount,
                                   kept.begin() + (index + 1) * sizeOf(kept) / groupCount);
        if (own.empty())
            continue;
        const double range = ranges[own[own.size() / 2]];
        groups_.push_back({range, Eigen::Map<const Vector>(variances.data(), sizeOf(variances))(own),
                           logitsOverLast(effects, own, basis)});
        const Matrix logits = logitsOverLast(draws, own, basis);
        task.forEach(sizeOf(krigings_), [&](int patch) {
            const Patch& around = patchwork_.patches[patch];
            const Matrix inverse =
                correlationFactor(around.distances, range).require("the ensemble's weights").inverse();
            krigings_[patch].push_back({inverse, product(inverse, Matrix(logits(around.stations, Eigen::all)))});
        });
    }
}

Matrix WeightField::weightsAt(const std::vector<Place>& places) const {
    return weightsGiven(places, {Matrix::Zero(sizeOf(places), covariates_.count())});
}

Matrix WeightField::weightsFor(const ForecastRequest& request) const {
    if (covariates_.count() == 0)
        return weightsAt(request.places);
    std::vector<Matrix> byDay;
    for (const Day day : request.days)
        byDay.push_back(covariates_.of(request, day));
    if (std::adjacent_find(byDay.begin(), byDay.end(), std::not_equal_to<>()) == byDay.end())
        byDay.resize(1, Matrix::Zero(sizeOf(request.places), covariates_.count()));
    return weightsGiven(request.places, byDay);
}

Matrix WeightField::weightsGiven(const std::vector<Place>& places, const std::vector<Matrix>& covariates) const {
    Matrix weights = Matrix::Zero(members_, places.size() * covariates.size());
    for (const auto& [patch, claim] : patchwork_.territories.claims(places)) {
        std::vector<Matrix> own;
        own.reserve(covariates.size());
        for (const Matrix& day : covariates)
            own.emplace_back(day(claim.places, Eigen::all));
        const Matrix sums = sumsIn(patch, claim.among(places), own);
        for (Eigen::Index day = 0; day < sizeOf(covariates); ++day) {
            for (int i = 0; i < sizeOf(claim.places); ++i)
                weights.col(day * sizeOf(places) + claim.places[i]) +=
                    claim.weights[i] * sums.row(i).segment(day * members_, members_).transpose();
        }
    }
    for (auto place : weights.colwise())
        place /= place.sum();
    return weights;
}

Matrix WeightField::sumsIn(int patch, const std::vector<Place>& places, const std::vector<Matrix>& covariates) const {
    const Eigen::Index count = sizeOf(places);
    const Matrix distances = chordsKm(places, patchwork_.placesOf(patch));
    Matrix sums = Matrix::Zero(count, members_ * covariates.size());
    for (int index = 0; index < sizeOf(groups_); ++index) {
        const Group& group = groups_[index];
        const Kriging& kriging = krigings_[patch][index];
        const Matrix correlations = exponentialCorrelation(distances, group.range);
        const Matrix halfway = product(correlations, kriging.inverseCorrelation);
        Vector explained = Vector::Zero(count);
        kernels::addRowProducts(halfway.data(), correlations.data(), count, halfway.cols(), explained.data());
        const Vector unexplained = (1 - explained.array()).max(0);
        // Shrinking its logit gives the mean of a logistic-normal variable to within 0.02 (MacKay, 1992).
        Matrix shrinkage(count, group.variances.size());
        for (Eigen::Index draw = 0; draw < shrinkage.cols(); ++draw)
            kernels::inverseRoots(unexplained.data(), count, pi / 8 * group.variances[draw],
                                  shrinkage.col(draw).data());

        const auto add = [&](const Matrix& logits, Eigen::Index day) {
            for (Eigen::Index draw = 0; draw < shrinkage.cols(); ++draw)
                kernels::addSoftmax(logits.col(draw).data(), shrinkage.size(), shrinkage.col(draw).data(), count,
                                    members_, sums.col(day * members_).data());
        };
        const Matrix kriged = product(correlations, kriging.coefficients);
        for (int day = 0; day < sizeOf(covariates); ++day)
            covariates_.count() > 0 ? add(kriged + product(covariates[day], group.effects), day) : add(kriged, day);
    }
    return sums;
}

} // namespace aerofuse::ensemble
