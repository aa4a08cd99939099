#include "core/prediction/extrapolation.h"

#include "core/base/text.h"
#include "core/geometry/extent.h"

#include <algorithm>

namespace aerofuse {
namespace {

class WatchedForecaster final : public Forecaster {
public:
    WatchedForecaster(std::unique_ptr<Forecaster> inner, ExtrapolationWatch& watch)
        : inner_(std::move(inner)), watch_(watch) {}

    Forecast forecast(const ForecastRequest& request) const override {
        Forecast result(request, 0);
        watch_.watch(request, [&](const ForecastRequest& watched) { result = inner_->forecast(watched); });
        return result;
    }

private:
    std::unique_ptr<Forecaster> inner_;
    ExtrapolationWatch& watch_;
};

} // namespace

class ExtrapolationWatch::Reader final : public PredictorSource {
public:
    explicit Reader(const ForecastRequest& request) : request_(request) {}

    void read(const std::string& name, Day day, double* values) const override {
        request_.predictors.read(name, day, values);
        seen[name].include(values, request_.places.size());
    }

    bool lacksDay(const std::string& name, Day day) const override { return request_.predictors.lacksDay(name, day); }

    mutable std::map<std::string, Range> seen;

private:
    const ForecastRequest& request_;
};

void ExtrapolationWatch::Range::include(const double* values, std::size_t count) {
    Range grown = *this;
    for (const double* value = values; value != values + count; ++value)
        grown = {std::min(grown.lowest, *value), std::max(grown.highest, *value)}; // A NaN changes neither.
    *this = grown;
}

ExtrapolationWatch::ExtrapolationWatch(const Model& model) : sites_(model.training()->sitePlaces()) {
    // Farther than the network is wide, or than air travels in a day or two.
    constexpr double alwaysFarKm = 500;
    constexpr double neverFarKm = 10;
    farKm_ = std::clamp(extentKm(sites_), neverFarKm, alwaysFarKm);
    for (const std::string& name : model.terms().predictors()) {
        if (const Column* column = model.training()->findColumn(name))
            trained_[name].include(column->numbers.data(), column->numbers.size());
    }
}

void ExtrapolationWatch::watch(const ForecastRequest& request,
                               const std::function<void(const ForecastRequest&)>& predict) {
    const Reader reader(request);
    predict({request.places, request.days, reader});
    double farthest = 0;
    std::size_t last = 0; // A site that is near one place is usually near the next.
    for (const Place& place : request.places) {
        if (chordKm(place, sites_[last]) <= std::max(farKm_, farthest))
            continue;
        for (std::size_t site = 0; site < sites_.size(); ++site)
            last = chordKm(place, sites_[site]) < chordKm(place, sites_[last]) ? site : last;
        farthest = std::max(farthest, groundKm(place, sites_[last]));
    }
    const std::lock_guard lock(mutex_);
    farthestKm_ = std::max(farthestKm_, farthest);
    for (const auto& [name, range] : reader.seen)
        seen_[name] = {std::min(seen_[name].lowest, range.lowest), std::max(seen_[name].highest, range.highest)};
}

std::unique_ptr<Forecaster> ExtrapolationWatch::watching(std::unique_ptr<Forecaster> forecaster) {
    return std::make_unique<WatchedForecaster>(std::move(forecaster), *this);
}

void ExtrapolationWatch::warn(const Task& task) const {
    if (farthestKm_ > farKm_)
        task.warning(text("Some places lie far outside the network, up to ", std::lround(farthestKm_), " km from the ",
                          "nearest monitor. Their intervals are wider, and no validation covers them. Leave them out, "
                          "as with MASK or EXTENT."));
    std::string beyond;
    for (const auto& [name, trained] : trained_) {
        const auto found = seen_.find(name);
        const double margin = (trained.highest - trained.lowest) / 2;
        if (found == seen_.end() ||
            (found->second.lowest >= trained.lowest - margin && found->second.highest <= trained.highest + margin))
            continue;
        beyond += text(beyond.empty() ? "" : "; ", "'", name, "' runs from ", found->second.lowest, " to ",
                       found->second.highest, ", against ", trained.lowest, " to ", trained.highest);
    }
    if (!beyond.empty())
        task.warning(text("Some predictors go far outside their range in training: ", beyond,
                          ". There the model extrapolates, ",
                          "with wider intervals. Check their units, and look at those places."));
}

} // namespace aerofuse
