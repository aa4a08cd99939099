#include "core/models/downscaler/effect_moments.h"

#include "core/models/downscaler/border_effects.h"
#include "core/models/downscaler/day_effects.h"

#include <algorithm>

namespace aerofuse::downscaler {

EffectMoments::EffectMoments(const SufficientStatistics& statistics, const Hyperparameters& point) : at(point) {
    const int size = statistics.borderSize();
    const int places = statistics.sites.count();
    const DayEffects days(statistics, point.temporal);
    const BorderEffects border(statistics, days.integrate(statistics.products, statistics.dayProducts), point.spatial);
    borderMean = border.mean();
    borderSecond = border.covariance();

    // Given the border b, the day effects have mean regression(response) − regression(border)'·b.
    Matrix regression = days.regression(statistics.dayProducts);
    applyLoadingsTransposed(regression, statistics.fixedCount, places, point.spatial);
    const auto onBorder = regression.topRows(size);
    dayMean_ = regression.row(size).transpose() - onBorder.transpose() * borderMean;
    borderWithDays_ = -borderSecond * onBorder;
    daySecond_ = days.covariances();
    for (Eigen::Index day = 0; day < sizeOf(daySecond_); ++day) {
        const Eigen::Vector2d mean = dayMean_.segment<2>(2 * day);
        daySecond_[day] += mean * mean.transpose() - onBorder.middleCols<2>(2 * day).transpose().lazyProduct(
                                                         borderWithDays_.middleCols<2>(2 * day));
    }
    borderWithDays_ += borderMean * dayMean_.transpose();
    borderSecond += borderMean * borderMean.transpose();

    for (int process = 0; process < 2; ++process) {
        const Matrix& inverse = border.inverseCorrelation(process);
        const int start = statistics.fixedCount + process * places;
        borderMean.segment(start, places) = inverse * borderMean.segment(start, places);
        borderWithDays_.middleRows(start, places) = inverse * borderWithDays_.middleRows(start, places);
        borderSecond.middleRows(start, places) = inverse * borderSecond.middleRows(start, places);
        borderSecond.middleCols(start, places) = borderSecond.middleCols(start, places) * inverse;
        borderSecond.block(start, start, places, places) -= inverse;
    }
}

EffectMoments::OfDay EffectMoments::ofDay(int index) const {
    const Eigen::Index nearest = std::clamp(index, 0, sizeOf(daySecond_) - 1);
    OfDay day{dayMean_.segment<2>(2 * nearest), daySecond_[nearest], borderWithDays_.middleCols<2>(2 * nearest)};
    for (int effect = 0; effect < 2 && index != nearest; ++effect) {
        const auto [persistence, variance] =
            continueBeyond(at.temporal.variance.at(effect), at.temporal.dependence.at(effect),
                           static_cast<int>(std::abs(index - nearest)));
        day.mean[effect] *= persistence;
        day.withBorder.col(effect) *= persistence;
        day.second.row(effect) *= persistence;
        day.second.col(effect) *= persistence;
        day.second(effect, effect) += variance;
    }
    return day;
}

} // namespace aerofuse::downscaler
