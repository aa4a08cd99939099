#include "core/families/vna/vna_forecaster.h"

#include "core/families/vna/daily_surface.h"

#include <mutex>

namespace aerofuse::vna {
namespace {

class VnaForecaster final : public Forecaster {
public:
    VnaForecaster(const Table& rows, VnaOptions options, double pooledVariance)
        : options_(std::move(options)), pooledVariance_(pooledVariance) {
        for (auto& [day, readings] : readingsByDay(rows, options_))
            days_[day].readings = std::move(readings);
    }

    Forecast forecast(const ForecastRequest& request) const override {
        Forecast result(request, 1);
        std::vector<double> sources(request.places.size());
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const auto found = days_.find(request.days[day]);
            if (found == days_.end())
                continue;
            DayState& state = found->second;
            std::call_once(state.prepared, [&] { prepare(state); });
            if (options_.method != VnaMethod::vna)
                request.predictors.read(options_.terms.sources.front(), request.days[day], sources.data());
            std::vector<int> neighbours;
            for (int place = 0; place < sizeOf(sources); ++place) {
                if (std::isfinite(sources[place]))
                    *result.components(day, place) = {
                        1, state.surface->at(request.places[place], sources[place], neighbours), state.sd};
            }
        }
        return result;
    }

private:
    /// Triangulated on first use, since a request may cover a few days of many years.
    struct DayState {
        DayReadings readings;
        std::once_flag prepared;
        std::unique_ptr<DailySurface> surface;
        double sd = missing;
    };

    void prepare(DayState& state) const {
        // A day with few monitors says little about its own errors, so those of all days count as this many more.
        constexpr double pooledWeight = 10;
        state.surface = std::make_unique<DailySurface>(state.readings, options_);
        const SquaredErrors errors = state.surface->leaveOneOut();
        state.sd = std::sqrt((errors.sum + pooledWeight * pooledVariance_) / (errors.count + pooledWeight));
    }

    VnaOptions options_;
    double pooledVariance_;
    mutable std::map<Day, DayState> days_;
};

} // namespace

std::unique_ptr<Forecaster> makeForecaster(const Table& rows, const VnaOptions& options, double pooledVariance) {
    return std::make_unique<VnaForecaster>(rows, options, pooledVariance);
}

} // namespace aerofuse::vna
