#include "core/families/spacetime/filter.h"

#include "core/stats/kernels.h"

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
        noise[entry] += inEpisode(entry) ? Episodes::addedVariance : 0;
    }
    // Two networks at one place would make it singular.
    prior.diagonal() *= 1 + 1e-9;
}

void StateSpace::addReadings(Eigen::Ref<Matrix> sum, const Eigen::Ref<const Matrix>& from, int first) const {
    for (int i = 0; i < sum.cols(); ++i) {
        forEachLoading(first + i, [&](int element, double weight) {
            kernels::addMultiple(from.col(element).data(), sum.rows(), weight, sum.col(i).data());
        });
    }
}

void StateSpace::addToElements(Eigen::Ref<Matrix> sum, const Eigen::Ref<const Matrix>& from, int first) const {
    for (int i = 0; i < from.cols(); ++i) {
        forEachLoading(first + i, [&](int element, double weight) {
            kernels::addMultiple(from.col(i).data(), sum.rows(), weight, sum.col(element).data());
        });
    }
}

void StateSpace::addToElementRows(Eigen::Ref<Matrix> sum, const Matrix& from, int first) const {
    for (int i = 0; i < from.rows(); ++i) {
        forEachLoading(first + i, [&](int element, double weight) {
            for (int column = 0; column < from.cols(); ++column)
                sum(element, column) += weight * from(i, column);
        });
    }
}

Vector StateSpace::keptAfter(int days) const {
    Vector kept = persistence;
    for (int element = 0; element < changing; ++element) {
        if (element > 0 && element < stations)
            kept[element] = kept[0];
        else if (days != 1)
            kept[element] = std::pow(persistence[element], days);
        // Flushed to zero well before they become subnormal numbers, which are very slow.
        kept[element] = kept[element] < 1e-30 ? 0 : kept[element];
    }
    return kept;
}

void StateSpace::fade(Eigen::Ref<Matrix> matrix, const Vector& kept, bool square) const {
    for (int j = 0; j < changing; ++j)
        matrix.col(j) *= kept[j];
    for (int j = 0; j < size && square; ++j)
        matrix.col(j).head(changing).array() *= kept.array();
}

Filter::Filter(const StateSpace& space, const Matrix& series)
    : space_(space), series_(series), joined_(space.size + series.rows(), space.size) {
    joined_.topRows(space.size) = space.prior;
    joined_.bottomRows(series.rows()).setZero();
}

void Filter::wait(int days) {
    const int changing = space_.changing;
    const Vector kept = space_.keptAfter(days);
    const Eigen::Index rest = joined_.rows() - changing;
    for (int j = 0; j < changing; ++j) {
        const auto prior = space_.prior.col(j).head(changing);
        auto column = joined_.col(j);
        column.head(changing) = prior + kept[j] * kept.cwiseProduct(column.head(changing) - prior);
        column.tail(rest) *= kept[j];
    }
    for (int j = changing; j < space_.size; ++j)
        joined_.col(j).head(changing).array() *= kept.array();
}

Filter::Update Filter::compare(Day day) {
    Update update;
    update.waited = today_ ? day - *today_ : 0;
    if (update.waited > 0)
        wait(update.waited);
    today_ = day;
    update.first = next_;
    while (!finished() && nextDay() == day)
        ++next_;
    const int count = update.count = next_ - update.first;
    if (count == 0)
        return update;

    Matrix shared = Matrix::Zero(joined_.rows(), count);
    shared.bottomRows(series_.rows()) = series_.middleCols(update.first, count);
    space_.addReadings(shared, joined_, update.first);
    Matrix variance = Matrix::Zero(count, count);
    for (int i = 0; i < count; ++i) {
        space_.forEachLoading(update.first + i, [&](int element, double weight) {
            for (int j = 0; j <= i; ++j)
                variance(i, j) += weight * shared(element, j);
        });
        variance(i, i) += space_.noise[update.first + i];
    }
    update.factor.emplace(std::move(variance));
    if (update.factor->ok())
        update.whitened = update.factor->forwardRows(std::move(shared));
    return update;
}

void Filter::absorb(const Update& update) {
    if (update.count > 0)
        addProduct(joined_, -1, update.whitened, update.whitened.topRows(space_.size).transpose());
}

} // namespace aerofuse::spacetime
