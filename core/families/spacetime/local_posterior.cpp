#include "core/families/spacetime/local_posterior.h"

#include "core/families/spacetime/robust_noise.h"

#include <algorithm>

namespace aerofuse::spacetime {
namespace {

template <class A, class B>
Vector rowDots(const A& a, const B& b) {
    Vector sums = Vector::Zero(a.rows());
    for (Eigen::Index column = 0; column < a.cols(); ++column)
        sums += a.col(column).cwiseProduct(b.col(column));
    return sums;
}

} // namespace

Interpolation::Interpolation(const Kernel& kernel, const Cholesky& amongStations, const Matrix& distances) {
    Matrix whitened = amongStations.forwardRows(kernel.at(distances));
    remainder = (kernel.variance() - rowDots(whitened, whitened).array()).max(0);
    weights = amongStations.backwardRows(std::move(whitened));
}

LocalPosterior::LocalPosterior(StateSpace space, const Matrix& fixed, const Matrix& series, const Task& task)
    : space_(std::move(space)), fixed_(fixed) {
    const Matrix own = series(Eigen::all, space_.around.rows);
    if (space_.covariance.robust)
        space_.noise += extraNoise(space_, own.topRows(1), task);
    smoothed_ = smooth(space_, own, Wanted::meansAndCovariances, task);
    for (const int station : space_.around.stations)
        stations_.push_back(space_.observations.stations[station].place);
    const int n = space_.stations;
    factors_.emplace_back(space_.prior.topLeftCorner(n, n)).require("the daily field");
    for (int start = space_.changing; start < space_.size; start += n)
        factors_.emplace_back(space_.prior.block(start, start, n, n)).require("the site effects");
}

LocalPosterior::AtPlaces LocalPosterior::at(const std::vector<Place>& places) const {
    const Matrix distances = chordsKm(places, stations_);
    const Covariance& model = space_.covariance;
    const Eigen::Index n = space_.stations;
    AtPlaces at{{model.field, factors_[0], distances}, {}, {}, {}};
    for (int s = 0; s < sizeOf(model.siteEffects); ++s) {
        const Matrix& weights =
            at.siteEffects.emplace_back(model.siteEffects[s].kernel, factors_[s + 1], distances).weights;
        at.siteMeans.emplace_back(weights * smoothed_.lastingMeans.middleRows(s * n, n));
        for (int earlier = 0; earlier <= s; ++earlier) {
            const Matrix shared = weights * smoothed_.lastingCovariance.block(s * n, earlier * n, n, n);
            at.siteCovariances.emplace_back((earlier == s ? 1 : 2) * rowDots(shared, at.siteEffects[earlier].weights));
        }
    }
    return at;
}

LocalPosterior::OnDay LocalPosterior::on(Day day, const AtPlaces& at, const Matrix& design) const {
    const Covariance& model = space_.covariance;
    const DayRange calendar = space_.observations.calendar;
    const Day nearest = std::clamp(day, calendar.first, calendar.last);
    // Beyond the calendar, in either direction, what changes fades as its autoregression says.
    const auto kept = [&](double persistence) {
        const double share = std::pow(persistence, std::abs(day - nearest));
        return share < 1e-15 ? 0 : share;
    };
    const Eigen::Index places = design.rows();
    OnDay result{{}, Vector::Zero(places), Vector(places), nearest - calendar.first, Matrix(places, space_.changing),
                 {}};
    auto lasting = result.lastingVariance.array();
    auto daily = result.dailyVariance.array();

    const double fieldKept = kept(model.persistence);
    result.loadings.leftCols(space_.stations) = (fieldKept * design.col(0)).eval().asDiagonal() * at.field.weights;
    daily = design.col(0).array().square() *
            (square(fieldKept) * at.field.remainder.array() + (1 - square(fieldKept)) * model.field.variance());
    for (int d = 0; d < sizeOf(model.dayEffects); ++d) {
        const DayEffect& effect = model.dayEffects[d];
        result.loadings.col(space_.stations + d) = kept(effect.persistence) * design.col(effect.column);
        daily += (1 - square(kept(effect.persistence))) * effect.variance * design.col(effect.column).array().square();
    }

    const Matrix state = smoothed_.on(result.nearestDay).cast<double>();
    Matrix products = result.loadings * state;
    const auto withState = products.rightCols(space_.size);
    auto smoothedSeries = products.leftCols(fixed_.cols());
    daily += rowDots(withState.leftCols(space_.changing), result.loadings).array();
    for (int s = 0, pair = 0; s < sizeOf(model.siteEffects); ++s) {
        const auto x = design.col(model.siteEffects[s].column);
        smoothedSeries += x.asDiagonal() * at.siteMeans[s];
        lasting += x.array().square() * at.siteEffects[s].remainder.array();
        const auto withEffect = withState.middleCols(space_.siteEffectStart(s), space_.stations);
        daily += 2 * x.array() * rowDots(withEffect, at.siteEffects[s].weights).array();
        for (int earlier = 0; earlier <= s; ++earlier, ++pair)
            daily +=
                x.array() * design.col(model.siteEffects[earlier].column).array() * at.siteCovariances[pair].array();
    }

    const Matrix ofFixed = design * fixed_;
    result.mean = ofFixed.col(0) + smoothedSeries.col(0);
    result.unexplained = (ofFixed - smoothedSeries).rightCols(fixed_.cols() - 1);
    lasting += rowDots(result.unexplained, result.unexplained).array();
    return result;
}

} // namespace aerofuse::spacetime
