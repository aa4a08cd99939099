#include "core/models/spacetime/smoother.h"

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
    LaterDays(const StateSpace& space, Eigen::Index series, bool withInformation)
        : space_(space), score_(Matrix::Zero(series, space.size)),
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
        half.noalias() -= 0.5 * loadings * inner;
        const Matrix change = half * loadings.transpose();
        information_ -= change + change.transpose();
    }

    const StateSpace& space_;
    Matrix score_; ///< A row per series.
    Matrix information_;
};

} // namespace

Smoothed smooth(const StateSpace& space, const Matrix& series, Wanted wanted, const Task& task) {
    const DayRange calendar = space.observations.calendar;
    const int changing = space.changing;
    const int lasting = space.size - changing;
    Filter filter(space, series);
    std::vector<FilteredDay> filtered;
    for (Day day = calendar.first; day <= calendar.last; ++day) {
        Filter::Update update = filter.compare(day);
        if (update.factor)
            update.factor->require("the space-time smoother");
        filter.absorb(update);
        filtered.push_back(
            {std::move(update), filter.means().leftCols(changing), filter.covariance().leftCols(changing)});
        task.checkCancelled();
    }
    Smoothed result{std::vector<Eigen::MatrixXf>(filtered.size()), filter.means().rightCols(lasting).transpose(),
                    filter.covariance().bottomRightCorner(lasting, lasting)};

    const bool withCovariances = wanted == Wanted::meansAndCovariances;
    LaterDays later(space, series.rows(), withCovariances);
    // The filtered covariance of the lasting elements is not kept: undoing each day's update recovers it.
    Matrix lastingFiltered = result.lastingCovariance;
    for (; !filtered.empty(); filtered.pop_back()) {
        const FilteredDay& day = filtered.back();
        Matrix moments(changing, series.rows() + (withCovariances ? space.size : 0));
        moments.leftCols(series.rows()) = (day.means + later.score() * day.covariance).transpose();
        if (withCovariances) {
            auto covariances = moments.rightCols(space.size) = day.covariance.transpose();
            if (filtered.size() < result.days.size()) {
                const Matrix pull = day.covariance.transpose() * later.information();
                covariances.leftCols(changing).noalias() -= pull * day.covariance;
                covariances.rightCols(lasting).noalias() -=
                    pull.leftCols(changing) * day.covariance.bottomRows(lasting).transpose();
                covariances.rightCols(lasting).noalias() -= pull.rightCols(lasting) * lastingFiltered;
            }
        }
        result.days[filtered.size() - 1] = moments.cast<float>();
        if (filtered.size() > 1)
            later.include(day.update);
        if (withCovariances && day.update.count > 0) {
            const auto gain = day.update.whitened.middleRows(changing, lasting);
            lastingFiltered.noalias() += gain * gain.transpose();
        }
        task.checkCancelled();
    }
    return result;
}

} // namespace aerofuse::spacetime
