#include "core/models/spacetime/forecaster.h"

namespace aerofuse::spacetime {
namespace {

constexpr double smallestVariance = 1e-10;

class SpaceTimeForecaster final : public Forecaster {
public:
    SpaceTimeForecaster(ConditionedPtr model, const ForecastOptions& options)
        : model_(std::move(model)), options_(options) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const std::vector<Matrix> designs = model_->designsOf(request);
        const LatentMoments latent = model_->moments(request, designs);
        Forecast result(request, std::tuple_size_v<ErrorShape::Parts>);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const ErrorShape::Parts parts = model_->shape.on(request.days[day]);
            const Vector daily = latent.dailyVariance.col(day) + model_->gapVariance(designs[day]);
            for (int place = 0; place < sizeOf(request.places); ++place) {
                if (std::isnan(latent.mean(place, day)))
                    continue;
                Component* next = result.components(day, place);
                for (const auto& [weight, multiple] : parts) {
                    const double variance = latent.lastingVariance(place, day) + multiple * daily[place];
                    *next = model_->design.standardization.report(latent.mean(place, day),
                                                                  std::max(variance, smallestVariance),
                                                                  multiple * model_->noiseVariance, options_);
                    (next++)->weight = weight;
                }
            }
        }
        return result;
    }

private:
    ConditionedPtr model_;
    ForecastOptions options_;
};

/// A fixed combination of the coefficients, plus a constant.
class EffectField final : public Forecaster {
public:
    EffectField(ConditionedPtr model, Vector weights, double constant)
        : model_(std::move(model)), weights_(std::move(weights)), constant_(constant) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const LatentMoments latent =
            model_->moments(request, {request.days.size(), weights_.transpose().replicate(sizeOf(request.places), 1)});
        const Matrix sd = (latent.lastingVariance + latent.dailyVariance).cwiseMax(0).cwiseSqrt();
        Forecast result(request, 1);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            for (int place = 0; place < sizeOf(request.places); ++place)
                *result.components(day, place) = {1, constant_ + latent.mean(place, day), sd(place, day)};
        }
        return result;
    }

private:
    ConditionedPtr model_;
    Vector weights_;
    double constant_;
};

} // namespace

std::unique_ptr<Forecaster> makeForecaster(ConditionedPtr model, const ForecastOptions& options) {
    return std::make_unique<SpaceTimeForecaster>(std::move(model), options);
}

std::vector<Effect> effectsOf(const ConditionedPtr& model) {
    const Design& design = model->design;
    const auto only = [&](int column) -> Vector {
        return design.unitOf(column) * Vector::Unit(design.columnCount(), column);
    };
    std::vector<Effect> effects{{"intercept", Effect::Kind::dailyCoefficient, nullptr}};
    Vector intercept = only(0);
    for (int s = 0; s < sizeOf(design.terms.sources); ++s) {
        effects.push_back({"slope_" + design.terms.sources[s], Effect::Kind::dailyCoefficient,
                           std::make_shared<EffectField>(model, only(s + 1), 0)});
        intercept -= design.standardization.predictors[s].centre * only(s + 1);
    }
    for (int g = 0; g < sizeOf(design.gappySources); ++g)
        intercept += only(design.presenceColumn(g));
    effects.front().field = std::make_shared<EffectField>(model, intercept, design.standardization.response.centre);
    return effects;
}

} // namespace aerofuse::spacetime
