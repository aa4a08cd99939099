#include "core/families/spacetime/forecaster.h"

namespace aerofuse::spacetime {
namespace {

constexpr double smallestVariance = 1e-10;

/// Under a transform a wider distribution has a higher mean, and smoke in one region must not raise the whole map. So
/// on a hard day the standardized mean is lowered until the concentration's is that of an ordinary day.
double meanOnHardDay(double mean, double dailyVariance, const ErrorShape::Parts& parts, double scale,
                     const Scaling& response) {
    if (scale <= 1 || response.transform.kind == Transform::none)
        return mean;
    const bool isLog = response.transform.kind == Transform::log;
    double today = 0;
    double ordinarily = 0;
    for (const auto& [weight, multiple] : parts) {
        const double variance = square(response.spread) * multiple * dailyVariance;
        today += weight * (isLog ? std::exp(variance / 2) : variance);
        ordinarily += weight * (isLog ? std::exp(variance / scale / 2) : variance / scale);
    }
    if (isLog)
        return mean - std::log(today / ordinarily) / response.spread;
    const double root = std::max(response.centre + response.spread * mean, 0.0);
    return mean + (std::sqrt(std::max(square(root) - (today - ordinarily), 0.0)) - root) / response.spread;
}

class SpaceTimeForecaster final : public Forecaster {
public:
    SpaceTimeForecaster(ConditionedPtr model, const ForecastOptions& options)
        : model_(std::move(model)), options_(options) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const std::vector<Matrix> designs = model_->designsOf(request);
        const LatentMoments latent = model_->moments(request, designs);
        const Standardization& standardization = model_->design.standardization;
        Forecast result(request, std::tuple_size_v<ErrorShape::Parts>);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const ErrorShape::Parts parts = model_->shape.on(request.days[day]);
            const double scale = model_->shape.scaleOn(request.days[day]);
            const Vector daily = latent.dailyVariance.col(day) + model_->gapVariance(designs[day]);
            for (int place = 0; place < sizeOf(request.places); ++place) {
                if (std::isnan(latent.mean(place, day)))
                    continue;
                const double mean = meanOnHardDay(latent.mean(place, day), daily[place] + model_->noiseVariance, parts,
                                                  scale, standardization.response);
                Component* next = result.components(day, place);
                for (const auto& [weight, multiple] : parts) {
                    const double variance = latent.lastingVariance(place, day) + multiple * daily[place];
                    *next = standardization.report(mean, std::max(variance, smallestVariance),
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
