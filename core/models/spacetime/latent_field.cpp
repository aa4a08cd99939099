#include "core/models/spacetime/latent_field.h"

#include <algorithm>

namespace aerofuse::spacetime {
namespace {

/// A spatial process at new places is `weights` times its values at the stations, plus an independent remainder.
struct Interpolation {
    Matrix weights; ///< A row per place.
    Vector remainder;

    Interpolation(const Kernel& kernel, const Cholesky& amongStations, const Matrix& distances) {
        Matrix whitened = amongStations.forwardRows(kernel.at(distances));
        remainder = (kernel.variance() - whitened.rowwise().squaredNorm().array()).max(0);
        weights = amongStations.backward(whitened.transpose()).transpose();
    }
};

template <class A, class B>
Vector rowDots(const A& a, const B& b) {
    Vector sums = Vector::Zero(a.rows());
    for (Eigen::Index column = 0; column < a.cols(); ++column)
        sums += a.col(column).cwiseProduct(b.col(column));
    return sums;
}

} // namespace

LatentMoments::LatentMoments(Eigen::Index places, Eigen::Index days)
    : mean(Matrix::Zero(places, days)), lastingVariance(mean), dailyVariance(mean) {}

/// One neighbourhood's posterior.
class LatentField::Local {
public:
    Local(const LatentField& whole, const Neighbourhood& around)
        : space_(whole.layout_->observations, around, whole.covariance_), fixed_(whole.fixed_),
          smoothed_(smooth(space_, whole.series_, Wanted::meansAndCovariances, whole.task_)) {
        for (const int station : around.stations)
            stations_.push_back(space_.observations.stations[station].place);
        const int n = space_.stations;
        factors_.emplace_back(space_.prior.topLeftCorner(n, n)).require("the daily field");
        for (int start = space_.changing; start < space_.size; start += n)
            factors_.emplace_back(space_.prior.block(start, start, n, n)).require("the site effects");
    }

    void add(const std::vector<Place>& allPlaces, const Territories::Claim& claim, const std::vector<Day>& days,
             const std::vector<Matrix>& designs, LatentMoments& total) const {
        const AtPlaces at = prepare(allPlaces, claim);
        const Eigen::Map<const Vector> share(claim.weights.data(), sizeOf(claim.weights));
        for (int day = 0; day < sizeOf(days); ++day) {
            const Matrix moments = share.asDiagonal() * onDay(at, days[day], designs[day](claim.places, Eigen::all));
            total.mean(claim.places, day) += moments.col(0);
            total.lastingVariance(claim.places, day) += moments.col(1);
            total.dailyVariance(claim.places, day) += moments.col(2);
        }
    }

private:
    /// What all days share.
    struct AtPlaces {
        Interpolation field;
        std::vector<Interpolation> siteEffects;
        std::vector<Matrix> siteMeans;       ///< By site effect, with a column per series.
        std::vector<Vector> siteCovariances; ///< By pair of site effects.
    };

    AtPlaces prepare(const std::vector<Place>& allPlaces, const Territories::Claim& claim) const {
        std::vector<Place> places;
        for (const int place : claim.places)
            places.push_back(allPlaces[place]);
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
                at.siteCovariances.emplace_back((earlier == s ? 1 : 2) *
                                                rowDots(shared, at.siteEffects[earlier].weights));
            }
        }
        return at;
    }

    /// A row per place: the mean, the lasting variance and the daily variance.
    Matrix onDay(const AtPlaces& at, Day day, const Matrix& design) const {
        const Covariance& model = space_.covariance;
        const DayRange calendar = space_.observations.calendar;
        const Day nearest = std::clamp(day, calendar.first, calendar.last);
        // Beyond the calendar, in either direction, what changes fades as its autoregression says.
        const auto kept = [&](double persistence) { return std::pow(persistence, std::abs(day - nearest)); };
        Matrix result = Matrix::Zero(design.rows(), 3);
        auto lasting = result.col(1).array();
        auto daily = result.col(2).array();

        Matrix loadings(design.rows(), space_.changing);
        const double fieldKept = kept(model.persistence);
        loadings.leftCols(space_.stations) = (fieldKept * design.col(0)).asDiagonal() * at.field.weights;
        daily = design.col(0).array().square() *
                (square(fieldKept) * at.field.remainder.array() + (1 - square(fieldKept)) * model.field.variance());
        for (int d = 0; d < sizeOf(model.dayEffects); ++d) {
            const auto& [column, variance, persistence] = model.dayEffects[d];
            loadings.col(space_.stations + d) = kept(persistence) * design.col(column);
            daily += (1 - square(kept(persistence))) * variance * design.col(column).array().square();
        }

        const Matrix state = smoothed_.days[nearest - calendar.first].cast<double>();
        const Matrix products = loadings * state;
        const auto withState = products.rightCols(space_.size);
        Matrix smoothedSeries = products.leftCols(fixed_.cols());
        daily += rowDots(withState.leftCols(space_.changing), loadings).array();
        for (int s = 0, pair = 0; s < sizeOf(model.siteEffects); ++s) {
            const auto x = design.col(model.siteEffects[s].column);
            smoothedSeries += x.asDiagonal() * at.siteMeans[s];
            lasting += x.array().square() * at.siteEffects[s].remainder.array();
            const auto withEffect = withState.middleCols(space_.siteEffectStart(s), space_.stations);
            daily += 2 * x.array() * rowDots(withEffect, at.siteEffects[s].weights).array();
            for (int earlier = 0; earlier <= s; ++earlier, ++pair) {
                daily += x.array() * design.col(model.siteEffects[earlier].column).array() *
                         at.siteCovariances[pair].array();
            }
        }

        Matrix ofFixed = design * fixed_;
        result.col(0) = ofFixed.col(0) + smoothedSeries.col(0);
        ofFixed -= smoothedSeries;
        const auto unexplained = ofFixed.rightCols(fixed_.cols() - 1);
        lasting += rowDots(unexplained, unexplained).array();
        return result;
    }

    StateSpace space_;
    const Matrix& fixed_;
    Smoothed smoothed_;
    std::vector<Place> stations_;
    std::vector<Cholesky> factors_; ///< The daily field's, then each site effect's.
};

struct LatentField::Slot {
    std::mutex smoothing;
    std::shared_ptr<const Local> local;
};

LatentField::LatentField(LayoutPtr layout, Covariance covariance, Task task)
    : layout_(std::move(layout)), covariance_(std::move(covariance)), task_(std::move(task)),
      evidence_(weigh(layout_->observations, layout_->forLikelihood, covariance_, task_)) {
    const Eigen::Index count = evidence_.fixedMean.size();
    fixed_.resize(count, count + 1);
    fixed_ << evidence_.fixedMean, evidence_.fixedRoot();
    const Matrix raw = seriesOf(layout_->observations, covariance_);
    series_ = fixed_.transpose() * raw.topRows(count);
    series_.row(0) = raw.row(count) - series_.row(0);
    if (layout_->forPrediction.size() == 1)
        localOf(0);
}

std::shared_ptr<const LatentField::Local> LatentField::localOf(int neighbourhood) const {
    constexpr double mostBytes = 6e8;
    const Neighbourhood& around = layout_->forPrediction[neighbourhood];
    const DayRange calendar = layout_->observations.calendar;
    const double bytesEach = sizeof(float) * square(sizeOf(around.stations)) * (1 + sizeOf(covariance_.siteEffects)) *
                             (calendar.last - calendar.first + 12);
    std::shared_ptr<Slot> slot;
    {
        const std::lock_guard lock(mutex_);
        const auto found =
            std::find_if(recent_.begin(), recent_.end(), [&](const auto& each) { return each.first == neighbourhood; });
        slot = found == recent_.end() ? std::make_shared<Slot>() : found->second;
        if (found != recent_.end())
            recent_.erase(found);
        else if (!recent_.empty() && bytesEach * sizeOf(recent_) > mostBytes)
            recent_.erase(recent_.begin());
        recent_.emplace_back(neighbourhood, slot);
    }
    const std::lock_guard lock(slot->smoothing);
    if (!slot->local)
        slot->local = std::make_shared<Local>(*this, around);
    return slot->local;
}

LatentMoments LatentField::moments(const std::vector<Place>& places, const std::vector<Day>& days,
                                   const std::vector<Matrix>& designs) const {
    LatentMoments total(sizeOf(places), sizeOf(days));
    for (const auto& [neighbourhood, claim] : layout_->territories.claims(places))
        localOf(neighbourhood)->add(places, claim, days, designs, total);
    return total;
}

} // namespace aerofuse::spacetime
