#pragma once

#include "core/models/ensemble/weight_field.h"

namespace aerofuse::ensemble {

/// Mixes the members' distributions. Where some have none, the others' weights are renormalized.
class MixtureForecaster final : public Forecaster {
public:
    MixtureForecaster(std::vector<std::unique_ptr<Forecaster>> members, WeightField weights)
        : members_(std::move(members)), weights_(std::move(weights)) {}

    Forecast forecast(const ForecastRequest& request) const override;

private:
    std::vector<std::unique_ptr<Forecaster>> members_;
    WeightField weights_;
};

} // namespace aerofuse::ensemble
