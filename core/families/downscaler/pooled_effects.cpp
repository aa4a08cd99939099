#include "core/families/downscaler/pooled_effects.h"

namespace aerofuse::downscaler {
namespace {

constexpr int exactRangeGroups = 4;
/// Hundreds of sites know their ranges far better.
constexpr int sparseRangeGroups = 2;

SiteMoments noMoments(Eigen::Index rows, Eigen::Index fixed) {
    return {Matrix::Zero(rows, 2), Matrix::Zero(rows, 3), Matrix::Zero(rows, 2 * fixed)};
}

void addRow(const SiteMoments& from, Eigen::Index row, double weight, SiteMoments& to, Eigen::Index toRow) {
    to.mean.row(toRow) += weight * from.mean.row(row);
    to.second.row(toRow) += weight * from.second.row(row);
    to.withFixed.row(toRow) += weight * from.withFixed.row(row);
}

TemporalParameters meanTemporal(const std::vector<Hyperparameters>& points) {
    TemporalParameters mean{0, {0, 0}, {0, 0}};
    for (const Hyperparameters& point : points) {
        mean.noiseVariance += point.temporal.noiseVariance / sizeOf(points);
        for (int effect = 0; effect < 2; ++effect) {
            mean.variance.at(effect) += point.temporal.variance.at(effect) / sizeOf(points);
            mean.dependence.at(effect) += point.temporal.dependence.at(effect) / sizeOf(points);
        }
    }
    return mean;
}

} // namespace

PooledEffects::PooledEffects(const RowSums& sums, RangeGroups groups, bool divided, const Task& task)
    : calendar_(sums.calendar), groups_(std::move(groups)), patchwork_(sums.sites.places, divided, task),
      patches_(patchwork_.patches.size()),
      coupledSites_(divided ? 0 : sums.sites.count()), fixed_{Vector::Zero(sums.fixedCount),
                                                              Matrix::Zero(sums.fixedCount, sums.fixedCount)},
      days_(noDays(sums.dayCount())) {
    task.forEach(sizeOf(patches_),
                 [&](int patch) { patches_[patch].emplace(patchwork_.placesOf(patch), sums.fixedCount, groups_); });
}

PooledEffects::PooledEffects(const SufficientStatistics& statistics, const std::vector<Hyperparameters>& points,
                             const Task& task)
    : PooledEffects(statistics, {points, exactRangeGroups}, false, task) {
    // A few at a time, to bound the memory, and added in order, so that threads change no number.
    for (int first = 0; first < sizeOf(points); first += task.threads()) {
        std::vector<EffectMoments> batch(std::min(task.threads(), sizeOf(points) - first));
        task.forEach(sizeOf(batch), [&](int i) { batch[i] = EffectMoments(statistics, points[first + i]); });
        for (int i = 0; i < sizeOf(batch); ++i) {
            addPoint(first + i, batch[i].border, batch[i].days);
            patches_.front()->add(groups_, first + i, batch[i].border);
            task.advance(groups_.share());
        }
    }
    patches_.front()->finish();
    patches_.front()->krige(days_.withSites);
}

PooledEffects::PooledEffects(const SparseStatistics& statistics, const std::vector<Hyperparameters>& points,
                             const Task& task)
    : PooledEffects(statistics, {points, sparseRangeGroups}, true, task) {
    // With one temporal point the days' means hardly differ among the points, and so stay independent of the sites'.
    const TemporalParameters temporal = meanTemporal(points);
    std::vector<SparseMoments> all(points.size());
    task.forEach(sizeOf(all), [&](int i) {
        all[i] = SparseMoments(statistics, {temporal, points[i].spatial});
        task.advance(0.5 * groups_.share());
    });
    const Patch& first = patchwork_.patches.front();
    for (int i = 0; i < sizeOf(all); ++i)
        addPoint(i, all[i].borderAt(first.stations, first.distances), all[i].days);
    task.forEach(sizeOf(patches_), [&](int index) {
        const Patch& patch = patchwork_.patches[index];
        for (int i = 0; i < sizeOf(all); ++i)
            patches_[index]->add(groups_, i, all[i].borderAt(patch.stations, patch.distances));
        patches_[index]->finish();
        task.advance(0.5 / sizeOf(patches_));
    });
}

PooledEffects::PooledDays PooledEffects::noDays(Eigen::Index count) const {
    return {noMoments(count, fixed_.mean.size()), Matrix::Zero(2 * coupledSites_ * groups_.count(), 3 * count)};
}

void PooledEffects::addPoint(int point, const BorderMoments& border, const DayMoments& days) {
    const Eigen::Index fixed = fixed_.mean.size();
    fixed_.mean += groups_.share() * border.mean.head(fixed);
    fixed_.second += groups_.share() * border.second.topLeftCorner(fixed, fixed);
    addDays(point, days, days_);
    edges_.push_back({days.ofDay(0), days.ofDay(calendar_.last - calendar_.first)});
}

void PooledEffects::addDays(int point, const DayMoments& days, PooledDays& pool) const {
    const Eigen::Index fixed = fixed_.mean.size();
    const Eigen::Index n = coupledSites_;
    const double share = groups_.share();
    const auto [a11, a21, a22, range] = groups_.points[point].spatial;
    auto withFirst = pool.withSites.middleRows(groups_.ofPoint[point][0] * n, n);
    auto withSecond = pool.withSites.middleRows((groups_.count() + groups_.ofPoint[point][1]) * n, n);
    for (Eigen::Index day = 0; day < pool.own.mean.rows(); ++day) {
        const auto second = days.second.middleCols<2>(2 * day);
        pool.own.mean.row(day) += share * days.mean.segment<2>(2 * day);
        pool.own.second.row(day) += share * Eigen::RowVector3d(second(0, 0), 2 * second(1, 0), second(1, 1));
        for (Eigen::Index effect = 0; effect < 2; ++effect) {
            const auto with = days.withBorder.col(2 * day + effect);
            pool.own.withFixed.row(day).segment(effect * fixed, fixed) += share * with.head(fixed).transpose();
            withFirst.col(3 * day + effect) += share * a11 * with.segment(fixed, n);
            withFirst.col(3 * day + effect + 1) += share * a21 * with.segment(fixed, n);
            withSecond.col(3 * day + effect + 1) += share * a22 * with.tail(n);
        }
    }
}

PooledEffects::PooledDays PooledEffects::beyondCalendar(Day day) const {
    const bool later = day > calendar_.last;
    const int beyond = later ? day - calendar_.last : calendar_.first - day;
    PooledDays pool = noDays(1);
    for (int point = 0; point < sizeOf(edges_); ++point)
        addDays(point, edges_[point].at(later ? 1 : 0).continued(groups_.points[point].temporal, beyond), pool);
    if (coupledSites_ > 0)
        patches_.front()->krige(pool.withSites);
    return pool;
}

PooledEffects::PooledDays PooledEffects::on(const std::vector<Day>& days) const {
    PooledDays wanted = noDays(sizeOf(days));
    for (Eigen::Index i = 0; i < sizeOf(days); ++i) {
        const auto take = [&](const PooledDays& from, Eigen::Index day) {
            addRow(from.own, day, 1, wanted.own, i);
            wanted.withSites.middleCols<3>(3 * i) = from.withSites.middleCols<3>(3 * day);
        };
        calendar_.contains(days[i]) ? take(days_, days[i] - calendar_.first) : take(beyondCalendar(days[i]), 0);
    }
    return wanted;
}

RequestMoments PooledEffects::at(const std::vector<Place>& places, const std::vector<Day>& days) const {
    PooledDays daily = on(days);
    if (coupledSites_ > 0) {
        const Matrix correlations = patches_.front()->correlationsAt(places);
        return {patches_.front()->at(correlations), std::move(daily.own), product(correlations, daily.withSites)};
    }
    SiteMoments site = noMoments(sizeOf(places), fixed_.mean.size());
    for (const auto& [patch, claim] : patchwork_.territories.claims(places)) {
        const SiteMoments own = patches_[patch]->at(patches_[patch]->correlationsAt(claim.among(places)));
        for (int i = 0; i < sizeOf(claim.places); ++i)
            addRow(own, i, claim.weights[i], site, claim.places[i]);
    }
    Matrix products(sizeOf(places), 3 * days.size());
    for (Eigen::Index i = 0; i < sizeOf(days); ++i) {
        const Eigen::RowVector2d day = daily.own.mean.row(i);
        products.middleCols<3>(3 * i) << day[0] * site.mean.col(0),
            day[0] * site.mean.col(1) + day[1] * site.mean.col(0), day[1] * site.mean.col(1);
    }
    return {std::move(site), std::move(daily.own), std::move(products)};
}

} // namespace aerofuse::downscaler
