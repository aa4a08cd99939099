#include "core/families/spacetime/smoother.h"

#include "core/base/numbers.h"

#include <algorithm>
#include <cmath>

namespace aerofuse::spacetime {
namespace {

/// What the backward pass needs of a day.
struct FilteredDay {
    Filter::Update update;
    Matrix means;      ///< A column per changing element.
    Matrix covariance; ///< Likewise.
};

/// What the days after the current one say about its state.
class LaterDays {
public:
    LaterDays(const StateSpace& space, Eigen::Index series, bool withInformation, Smoothed& result)
        : space_(space), result_(result), score_(Matrix::Zero(series, space.size)),
          information_(Matrix::Zero(withInformation ? space.size : 0, withInformation ? space.size : 0)) {}

    const Matrix& score() const { return score_; }
    const Matrix& information() const { return information_; }

    /// Takes in the current day's rows, and steps back a day.
    void include(const Filter::Update& update) {
        if (update.factor)
            includeRows(update, *update.factor);
        const auto kept = space_.persistence.asDiagonal();
        score_.leftCols(space_.changing) *= kept;
        if (information_.size() > 0) {
            information_.leftCols(space_.changing) *= kept;
            information_.topRows(space_.changing).array().colwise() *= space_.persistence.array();
        }
    }

private:
    void includeRows(const Filter::Update& update, const Cholesky& factor) {
        Matrix loadings = Matrix::Zero(space_.size, update.count);
        for (int i = 0; i < update.count; ++i)
            space_.forEachLoading(update.first + i, [&](int element, double weight) { loadings(element, i) = weight; });
        loadings = factor.forwardRows(std::move(loadings));
        const auto gain = update.whitened.topRows(space_.size);
        const Matrix surprise = update.whitened.bottomRows(score_.rows()) - score_ * gain;
        score_.noalias() += surprise * loadings.transpose();
        if (information_.size() == 0)
            return;
        Matrix half = information_ * gain;
        Matrix inner = gain.transpose() * half;
        inner.diagonal().array() += 1;
        if (result_.errors.size() > 0) {
            const Vector precision = factor.backwardRows(factor.backward(inner)).diagonal();
            result_.errors.segment(update.first, update.count) =
                factor.backward(surprise.row(0).transpose()).cwiseQuotient(precision);
            result_.errorVariances.segment(update.first, update.count) = precision.cwiseInverse();
        }
        half.noalias() -= 0.5 * loadings * inner;
        const Matrix change = half * loadings.transpose();
        information_ -= change + change.transpose();
    }

    const StateSpace& space_;
    Smoothed& result_;
    Matrix score_; ///< A row per series.
    Matrix information_;
};

/// `lasting` is the filtered covariance of the lasting elements. On the last day, filtering is smoothing.
Eigen::MatrixXf smoothedMoments(const FilteredDay& day, const LaterDays& later, const Matrix* lasting, bool last) {
    const Eigen::Index changing = day.covariance.cols();
    const Eigen::Index size = day.covariance.rows();
    Matrix moments(changing, day.means.rows() + (lasting != nullptr ? size : 0));
    moments.leftCols(day.means.rows()) = (day.means + later.score() * day.covariance).transpose();
    if (lasting != nullptr) {
        auto covariances = moments.rightCols(size) = day.covariance.transpose();
        if (!last) {
            const Matrix pull = day.covariance.transpose() * later.information();
            const Eigen::Index rest = size - changing;
            covariances.leftCols(changing).noalias() -= pull * day.covariance;
            covariances.rightCols(rest).noalias() -=
                pull.leftCols(changing) * day.covariance.bottomRows(rest).transpose();
            covariances.rightCols(rest).noalias() -= pull.rightCols(rest) * *lasting;
        }
    }
    return moments.cast<float>();
}

/// How many days away a row still says anything about what changes.
double reachInDays(const StateSpace& space) {
    constexpr double negligible = 1e-12;
    const double longest = space.persistence.cwiseAbs().maxCoeff();
    return longest < 1 ? std::max(std::ceil(std::log(negligible) / std::log(longest)), 1.0) : infinity;
}

} // namespace

Smoothed smooth(const StateSpace& space, const Matrix& series, Wanted wanted, const Task& task) {
    const DayRange calendar = space.observations.calendar;
    const bool onlyErrors = wanted == Wanted::leftOutErrors;
    const bool withCovariances = wanted == Wanted::meansAndCovariances;
    const int kept = onlyErrors ? 0 : space.changing;
    const int lasting = space.size - space.changing;
    Filter filter(space, series);
    std::vector<FilteredDay> filtered;
    std::vector<int> stateOfDay;
    const double reach = reachInDays(space);
    for (Day day = calendar.first, earlier = day; day <= calendar.last; ++day) {
        const Day next = filter.finished() ? calendar.last : filter.nextDay();
        if (std::min(day - earlier, next - day) <= reach) {
            Filter::Update update = filter.compare(day);
            if (update.factor)
                update.factor->require("the space-time smoother");
            filter.absorb(update);
            filtered.push_back({std::move(update), filter.means().leftCols(kept), filter.covariance().leftCols(kept)});
        }
        earlier = day == next ? day : earlier;
        stateOfDay.push_back(sizeOf(filtered) - 1);
        task.checkCancelled();
    }
    Smoothed result{
        std::vector<Eigen::MatrixXf>(filtered.size()), std::move(stateOfDay),
        filter.means().rightCols(lasting).transpose(), filter.covariance().bottomRightCorner(lasting, lasting),
        Vector(onlyErrors ? series.cols() : 0),        Vector(onlyErrors ? series.cols() : 0)};

    LaterDays later(space, series.rows(), wanted != Wanted::means, result);
    // The filtered covariance of the lasting elements is not kept: undoing each day's update recovers it.
    Matrix lastingFiltered = result.lastingCovariance;
    for (; !filtered.empty(); filtered.pop_back()) {
        const FilteredDay& day = filtered.back();
        if (!onlyErrors) {
            result.states[filtered.size() - 1] = smoothedMoments(
                day, later, withCovariances ? &lastingFiltered : nullptr, filtered.size() == result.states.size());
        }
        if (filtered.size() > 1 || onlyErrors)
            later.include(day.update);
        if (withCovariances && day.update.count > 0) {
            const auto gain = day.update.whitened.middleRows(space.changing, lasting);
            lastingFiltered.noalias() += gain * gain.transpose();
        }
        task.checkCancelled();
    }
    return result;
}

} // namespace aerofuse::spacetime
