#include "core/families/spacetime/forecaster.h"

namespace aerofuse::spacetime {
namespace {

constexpr double smallestVariance = 1e-10;

/// A place's standardized variances on one day, with the noise, for each part of the mixture.
using PartVariances = std::array<double, std::tuple_size_v<ErrorShape::Parts>>;

/// Under a transform a wider distribution has a higher mean, and smoke in one region must not raise the whole map. So
/// where the variances are above the ordinary ones, the standardized mean is lowered until the concentration's is what
/// it would have been with those.
double meanOnHardDay(double mean, const ErrorShape::Parts& parts, const PartVariances& variances,
                     const PartVariances& ordinary, const Scaling& response) {
    if (variances[0] <= ordinary[0] || response.transform.kind == Transform::none)
        return mean;
    const bool isLog = response.transform.kind == Transform::log;
    double today = 0;
    double ordinarily = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
        const double unit = square(response.spread);
        today += parts[k].weight * (isLog ? std::exp(unit * variances[k] / 2) : unit * variances[k]);
        ordinarily += parts[k].weight * (isLog ? std::exp(unit * ordinary[k] / 2) : unit * ordinary[k]);
    }
    if (isLog)
        return mean - std::log(today / ordinarily) / response.spread;
    const double root = std::max(response.centre + response.spread * mean, 0.0);
    return mean + (std::sqrt(std::max(square(root) - (today - ordinarily), 0.0)) - root) / response.spread;
}

/// The most that an episode may add to a standardized variance. More would put much of a root below zero, or make a
/// logarithm's mean a matter of its far tail.
double widestInEpisode(double mean, const Scaling& response) {
    if (response.transform.kind == Transform::none)
        return infinity;
    const double root = std::max(response.centre + response.spread * mean, 0.0);
    return square((response.transform.kind == Transform::log ? 1 : 0.6 * root) / response.spread);
}

class SpaceTimeForecaster final : public Forecaster {
public:
    SpaceTimeForecaster(ConditionedPtr model, const ForecastOptions& options)
        : model_(std::move(model)), options_(options) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const std::vector<Matrix> designs = model_->designsOf(request);
        const LatentMoments latent = model_->moments(request, designs);
        const VarianceField::Factors factors = model_->variances.at(request.places, request.days, latent.mean);
        const Standardization& standardization = model_->design.standardization;
        const double noise = model_->noiseVariance;
        Forecast result(request, std::tuple_size_v<ErrorShape::Parts>);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const ErrorShape::Parts parts = model_->shape.on(request.days[day]);
            const double scale = model_->shape.scaleOn(request.days[day]);
            const double ofMissingDay = model_->missingDayVariance(request.predictors, request.days[day]);
            const Vector daily = latent.dailyVariance.col(day) + model_->gapVariance(designs[day]);
            for (int place = 0; place < sizeOf(request.places); ++place) {
                const double latentMean = latent.mean(place, day);
                if (std::isnan(latentMean))
                    continue;
                const double usual = factors.usual(place, day);
                const double today = usual * factors.local(place, day);
                const double ofEpisode =
                    std::min(factors.ofEpisode(place, day), widestInEpisode(latentMean, standardization.response));
                const double lasting = latent.lastingVariance(place, day);
                PartVariances variances;
                PartVariances ordinary;
                for (std::size_t k = 0; k < parts.size(); ++k) {
                    variances[k] = today * parts[k].variance * (daily[place] + noise) + usual * lasting + ofEpisode;
                    ordinary[k] = parts[k].variance / scale * (daily[place] + noise) + lasting;
                }
                const double mean = meanOnHardDay(latentMean, parts, variances, ordinary, standardization.response);
                const double ofAllParts = usual * lasting + ofMissingDay + ofEpisode;
                Component* next = result.components(day, place);
                for (const auto& [weight, multiple] : parts) {
                    const double variance = ofAllParts + today * multiple * daily[place];
                    *next = standardization.report(mean, std::max(variance, smallestVariance), today * multiple * noise,
                                                   options_);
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
