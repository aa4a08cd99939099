#include "core/families/spacetime/filter.h"

namespace aerofuse::spacetime {

StateSpace::StateSpace(const Observations& rows, const Neighbourhood& neighbourhood, const Covariance& model)
    : observations(rows), around(neighbourhood), covariance(model), stations(sizeOf(around.stations)),
      changing(stations + sizeOf(covariance.dayEffects)), size(siteEffectStart(sizeOf(covariance.siteEffects))),
      prior(Matrix::Zero(size, size)), persistence(Vector::Constant(changing, covariance.persistence)),
      noise(around.rows.size()) {
    prior.topLeftCorner(stations, stations) = covariance.field.at(around.distances);
    for (int d = 0; d < sizeOf(covariance.dayEffects); ++d) {
        prior(stations + d, stations + d) = covariance.dayEffects[d].variance;
        persistence[stations + d] = covariance.dayEffects[d].persistence;
    }
    for (int s = 0; s < sizeOf(covariance.siteEffects); ++s) {
        auto block = prior.block(siteEffectStart(s), siteEffectStart(s), stations, stations);
        block = covariance.siteEffects[s].kernel.at(around.distances);
        for (int i = 0; i < stations && covariance.siteEffects[s].column == 0; ++i)
            block(i, i) += covariance.instruments[observations.stations[around.stations[i]].network].biasVariance;
    }
    for (int entry = 0; entry < sizeOf(around.rows); ++entry) {
        noise[entry] = covariance.instruments[observations.networkOf(around.rows[entry])].noiseVariance;
        for (const Gap& gap : covariance.gaps)
            noise[entry] += gap.variance * (1 - observations.columns(gap.presenceColumn, around.rows[entry]));
    }
    // Two networks at one place would make it singular.
    prior.diagonal() *= 1 + 1e-9;
}

Filter::Filter(const StateSpace& space, const Matrix& series)
    : space_(space), series_(series), joined_(space.size + series.rows(), space.size) {
    joined_.topRows(space.size) = space.prior;
    joined_.bottomRows(series.rows()).setZero();
}

void Filter::wait(int days) {
    const int changing = space_.changing;
    // Flushed to zero well before they become subnormal numbers, which are very slow.
    const Vector kept = space_.persistence.unaryExpr([&](double persistence) {
        const double share = days == 1 ? persistence : std::pow(persistence, days);
        return share < 1e-30 ? 0 : share;
    });
    const Eigen::Index rest = joined_.rows() - changing;
    for (int j = 0; j < changing; ++j) {
        const auto prior = space_.prior.col(j).head(changing);
        auto column = joined_.col(j);
        column.head(changing) = prior + kept[j] * kept.cwiseProduct(column.head(changing) - prior);
        column.tail(rest) *= kept[j];
    }
    joined_.topRightCorner(changing, space_.size - changing).array().colwise() *= kept.array();
}

Filter::Update Filter::compare(Day day) {
    if (today_)
        wait(day - *today_);
    today_ = day;
    Update update;
    update.first = next_;
    while (!finished() && nextDay() == day)
        ++next_;
    const int count = update.count = next_ - update.first;
    if (count == 0)
        return update;

    Matrix shared = Matrix::Zero(joined_.rows(), count);
    Matrix variance(count, count);
    for (int i = 0; i < count; ++i) {
        shared.col(i).tail(series_.rows()) = series_.col(update.first + i);
        space_.forEachLoading(update.first + i,
                              [&](int element, double weight) { shared.col(i) += weight * joined_.col(element); });
        auto earlier = variance.row(i).head(i + 1).setZero();
        space_.forEachLoading(update.first + i,
                              [&](int element, double weight) { earlier += weight * shared.row(element).head(i + 1); });
        variance(i, i) += space_.noise[update.first + i];
    }
    update.factor.emplace(std::move(variance));
    if (update.factor->ok())
        update.whitened = update.factor->forwardRows(std::move(shared));
    return update;
}

void Filter::absorb(const Update& update) {
    if (update.count > 0)
        joined_.noalias() -= update.whitened * update.whitened.topRows(space_.size).transpose();
}

} // namespace aerofuse::spacetime
