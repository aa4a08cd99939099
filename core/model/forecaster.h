#pragma once

#include "core/data/date.h"
#include "core/geometry/place.h"
#include "core/stats/mixture.h"

#include <string>
#include <vector>

namespace aerofuse {

/// Predictor values at the places of one request.
class PredictorSource {
public:
    virtual ~PredictorSource() = default;
    /// Writes one value per place, NaN where there is none. May be asked for days outside the request.
    virtual void read(const std::string& name, Day day, double* values) const = 0;
    /// True where the predictor's stack has no usable band for that day, so that it is missing everywhere.
    virtual bool lacksDay(const std::string& /*name*/, Day /*day*/) const { return false; }
};

/// Every place on every day. Work is shared across days, and memory grows with places × days, so callers send at
/// most `placesPerRequest` places at a time.
struct ForecastRequest {
    std::vector<Place> places;
    std::vector<Day> days; ///< Ascending.
    const PredictorSource& predictors;
};

inline constexpr int placesPerRequest = 256;

/// The distributions for a request, by index of day and place.
class Forecast {
public:
    Forecast(const ForecastRequest& request, int components)
        : places_(request.places.size()), components_(components), values_(request.days.size() * places_ * components) {
    }

    int componentCount() const { return components_; }
    Mixture at(int day, int place) const { return {&values_[offset(day, place)], components_}; }
    Component* components(int day, int place) { return &values_[offset(day, place)]; }

private:
    std::size_t offset(int day, int place) const { return (day * places_ + place) * components_; }

    std::size_t places_;
    int components_;
    std::vector<Component> values_;
};

enum class Uncertainty {
    measurement,  ///< What a monitor there would read.
    concentration ///< Without the independent noise.
};

enum class Scale { concentration, model };

struct ForecastOptions {
    Uncertainty uncertainty = Uncertainty::measurement;
    Scale scale = Scale::concentration;
};

/// A model made ready to predict. Safe to call from several threads. A result depends on its place, day and
/// predictors only, never on the rest of the request.
class Forecaster {
public:
    virtual ~Forecaster() = default;
    virtual Forecast forecast(const ForecastRequest& request) const = 0;
};

} // namespace aerofuse
