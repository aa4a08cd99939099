#pragma once

#include "core/model/model.h"
#include "core/stats/linear_algebra.h"

#include <functional>
#include <memory>

namespace aerofuse::ensemble {

/// The members' weights for a request, a row per member. There is a column per place, or where they vary by day one
/// per day and place, day after day. Called from several threads.
using MemberWeights = std::function<Matrix(const ForecastRequest&)>;

/// The same everywhere and always. They need not sum to one; a member of weight zero never predicts.
MemberWeights constantWeights(const std::vector<double>& weights);

/// A map of each member's share.
std::vector<Effect> weightEffects(const std::vector<std::string>& labels, const MemberWeights& weights);

/// Mixes the members' distributions. Where some have none, the others' weights are renormalized.
class MixtureForecaster final : public Forecaster {
public:
    MixtureForecaster(std::vector<std::unique_ptr<Forecaster>> members, MemberWeights weights)
        : members_(std::move(members)), weights_(std::move(weights)) {}

    Forecast forecast(const ForecastRequest& request) const override;

private:
    std::vector<std::unique_ptr<Forecaster>> members_;
    MemberWeights weights_;
};

} // namespace aerofuse::ensemble
