#include "core/families/downscaler/pooled_sites.h"

#include "core/stats/kernels.h"

#include <algorithm>
#include <numeric>

namespace aerofuse::downscaler {

RangeGroups::RangeGroups(std::vector<Hyperparameters> all, int most) : points(std::move(all)), ofPoint(points.size()) {
    const int groups = std::min(most, sizeOf(points));
    for (int process = 0; process < 2; ++process) {
        const auto rangeOf = [&](int point) { return points[point].spatial.range.at(process); };
        std::vector<int> order(points.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rangeOf(a) < rangeOf(b); });
        for (int group = 0; group < groups; ++group) {
            // The geometric mean, in which a point counts as much as the process varies there.
            double logarithms = 0;
            double total = 0;
            for (int i = group * sizeOf(order) / groups; i < (group + 1) * sizeOf(order) / groups; ++i) {
                const SpatialParameters& a = points[order[i]].spatial;
                const double variance = process == 0 ? square(a.a11) + square(a.a21) : square(a.a22);
                logarithms += variance * std::log(rangeOf(order[i]));
                total += variance;
                ofPoint[order[i]].at(process) = group;
            }
            ranges.at(process).push_back(std::exp(logarithms / total));
        }
    }
}

PooledSites::PooledSites(std::vector<Place> sites, Eigen::Index fixedCount, const RangeGroups& groups)
    : sites_(std::move(sites)), fixed_(fixedCount), groups_(groups.count()), ranges_(groups.ranges[0]),
      priorSecond_(Matrix::Zero(2 * groups_, 3)) {
    ranges_.insert(ranges_.end(), groups.ranges[1].begin(), groups.ranges[1].end());
    const Matrix distances = chordsKm(sites_, sites_);
    for (const double range : ranges_)
        inverses_.push_back(correlationFactor(distances, range).require("the site effects").inverse());
    const Eigen::Index n = sizeOf(sites_);
    linear_.setZero(2 * groups_ * n, 2 + 2 * fixed_);
    firstSquared_.assign(groups_, Matrix::Zero(n, 3 * n));
    secondSquared_.assign(groups_, Matrix::Zero(n, n));
    crossed_.setZero(groups_ * n, 2 * groups_ * n);
}

void PooledSites::add(const RangeGroups& groups, int point, const BorderMoments& border) {
    const Eigen::Index n = sizeOf(sites_);
    const auto [a11, a21, a22, range] = groups.points[point].spatial;
    const auto [first, second] = groups.ofPoint[point];
    const double share = groups.share();
    const auto addLinear = [&](Eigen::Index process, Eigen::Index group, int effect, double loading) {
        auto rows = linear_.middleRows((process * groups_ + group) * n, n);
        rows.col(effect) += share * loading * border.mean.segment(fixed_ + process * n, n);
        rows.middleCols(2 + effect * fixed_, fixed_) +=
            share * loading * border.second.block(fixed_ + process * n, 0, n, fixed_);
    };
    addLinear(0, first, 0, a11);
    addLinear(0, first, 1, a21);
    addLinear(1, second, 1, a22);

    const Eigen::RowVector3d ofFirst = share * Eigen::RowVector3d(square(a11), 2 * a11 * a21, square(a21));
    priorSecond_.row(first) += ofFirst;
    priorSecond_(groups_ + second, 2) += share * square(a22);
    for (Eigen::Index power = 0; power < 3; ++power)
        firstSquared_[first].middleCols(power * n, n) += ofFirst[power] * border.second.block(fixed_, fixed_, n, n);
    secondSquared_[second] += share * square(a22) * border.second.bottomRightCorner(n, n);
    const auto cross = border.second.block(fixed_, fixed_ + n, n, n);
    crossed_.block(first * n, second * n, n, n) += share * 2 * a11 * a22 * cross;
    crossed_.block(first * n, (groups_ + second) * n, n, n) += share * 2 * a21 * a22 * cross;
}

void PooledSites::finish() {
    // At a place with correlations r, E[v²] = 1 + r'·(R⁻¹·E[vv']·R⁻¹ − R⁻¹)·r.
    const Eigen::Index n = sizeOf(sites_);
    krige(linear_);
    for (Eigen::Index group = 0; group < groups_; ++group) {
        const Matrix& first = inverses_[group];
        const Matrix& second = inverses_[groups_ + group];
        for (Eigen::Index power = 0; power < 3; ++power) {
            auto form = firstSquared_[group].middleCols(power * n, n);
            form = product(product(first, form), first) - priorSecond_(group, power) * first;
        }
        secondSquared_[group] =
            product(product(second, secondSquared_[group]), second) - priorSecond_(groups_ + group, 2) * second;
        crossed_.middleRows(group * n, n) = product(first, crossed_.middleRows(group * n, n));
        for (const Eigen::Index start : {group * n, (groups_ + group) * n})
            crossed_.middleCols(start, n) = product(crossed_.middleCols(start, n), second);
    }
}

void PooledSites::krige(Matrix& values) const {
    const Eigen::Index n = sizeOf(sites_);
    for (Eigen::Index group = 0; group < sizeOf(inverses_); ++group)
        values.middleRows(group * n, n) = product(inverses_[group], values.middleRows(group * n, n));
}

Matrix PooledSites::correlationsAt(const std::vector<Place>& places) const {
    const Matrix distances = chordsKm(places, sites_);
    Matrix correlations(distances.rows(), sizeOf(ranges_) * distances.cols());
    for (Eigen::Index group = 0; group < sizeOf(ranges_); ++group)
        kernels::exponentialCorrelations(distances.data(), distances.size(), ranges_[group],
                                         correlations.data() + group * distances.size());
    return correlations;
}

SiteMoments PooledSites::at(const Matrix& correlations) const {
    const Eigen::Index n = sizeOf(sites_);
    const Eigen::Index places = correlations.rows();
    const Matrix linear = product(correlations, linear_);
    SiteMoments moments{linear.leftCols(2), priorSecond_.colwise().sum().replicate(places, 1),
                        linear.rightCols(2 * fixed_)};
    // Adds r'·form·r to each power from `lowest`, with the left and right r starting at these columns.
    Matrix halfway(places, groups_ * n);
    const auto addForms = [&](const Matrix& forms, Eigen::Index left, Eigen::Index right, int lowest) {
        const Eigen::Index size = forms.rows();
        for (Eigen::Index form = 0; form * size < forms.cols(); ++form) {
            addProduct(halfway.leftCols(size).setZero(), 1, correlations.middleCols(left, size),
                       forms.middleCols(form * size, size));
            kernels::addRowProducts(halfway.data(), correlations.col(right).data(), places, size,
                                    moments.second.col(lowest + form).data());
        }
    };
    for (Eigen::Index group = 0; group < groups_; ++group) {
        addForms(firstSquared_[group], group * n, group * n, 0);
        addForms(secondSquared_[group], (groups_ + group) * n, (groups_ + group) * n, 2);
    }
    addForms(crossed_, 0, groups_ * n, 1);
    return moments;
}

} // namespace aerofuse::downscaler
