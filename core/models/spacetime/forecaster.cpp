#include "core/models/spacetime/forecaster.h"

#include "core/models/spacetime/error_shape.h"

namespace aerofuse::spacetime {
namespace {

constexpr double smallestVariance = 1e-10;

ErrorShape errorShapeOf(const Conditioned& model) {
    const Observations& rows = model.layout->observations;
    std::vector<Day> days;
    std::vector<double> errors;
    for (int row = 0; row < rows.count(); ++row) {
        if (rows.networkOf(row) > 0)
            continue;
        days.push_back(rows.day[row]);
        double squares = 0;
        for (const auto& point : model.points)
            squares += square(point->evidence().innovations.standardized[row]);
        errors.push_back(std::sqrt(squares / sizeOf(model.points)));
    }
    return {days, errors};
}

class SpaceTimeForecaster final : public Forecaster {
public:
    SpaceTimeForecaster(ConditionedPtr model, const ForecastOptions& options)
        : model_(std::move(model)), options_(options), shape_(errorShapeOf(*model_)),
          gapVariances_(Vector::Zero(model_->design.columnCount())) {
        for (const auto& point : model_->points) {
            noiseVariance_ += point->covariance().instruments.front().noiseVariance / sizeOf(model_->points);
            for (const Gap& gap : point->covariance().gaps)
                gapVariances_[gap.presenceColumn] += gap.variance / sizeOf(model_->points);
        }
    }

    Forecast forecast(const ForecastRequest& request) const override {
        const std::vector<Matrix> designs = designsOf(request);
        const LatentMoments latent = model_->moments(request, designs);
        Forecast result(request, std::tuple_size_v<ErrorShape::Parts>);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const ErrorShape::Parts parts = shape_.on(request.days[day]);
            const Vector daily =
                (latent.dailyVariance.col(day) - designs[day] * gapVariances_).array() + gapVariances_.sum();
            for (int place = 0; place < sizeOf(request.places); ++place) {
                if (std::isnan(latent.mean(place, day)))
                    continue;
                Component* next = result.components(day, place);
                for (const auto& [weight, multiple] : parts) {
                    const double variance = latent.lastingVariance(place, day) + multiple * daily[place];
                    *next = model_->design.standardization.report(latent.mean(place, day),
                                                                  std::max(variance, smallestVariance),
                                                                  multiple * noiseVariance_, options_);
                    (next++)->weight = weight;
                }
            }
        }
        return result;
    }

private:
    std::vector<Matrix> designsOf(const ForecastRequest& request) const {
        const std::vector<std::string> names = model_->design.terms.predictors();
        std::vector<Matrix> designs;
        Matrix raw(request.places.size(), names.size());
        for (const Day day : request.days) {
            for (int p = 0; p < sizeOf(names); ++p)
                request.predictors.read(names[p], day, raw.col(p).data());
            designs.push_back(model_->design.of(raw));
        }
        return designs;
    }

    ConditionedPtr model_;
    ForecastOptions options_;
    ErrorShape shape_;
    double noiseVariance_ = 0;
    Vector gapVariances_; ///< By design column.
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

Conditioned::Conditioned(const Structure& structure, LayoutPtr rows, const std::vector<Vector>& linked,
                         const Task& task)
    : design(structure.design), layout(std::move(rows)), points(linked.size()) {
    task.forEach(sizeOf(linked), [&](int i) {
        points[i] = std::make_unique<LatentField>(layout, structure.at(linked[i]), task.part(0));
        task.advance(1.0 / sizeOf(linked));
    });
}

LatentMoments Conditioned::moments(const ForecastRequest& request, const std::vector<Matrix>& designs) const {
    LatentMoments total = points.front()->moments(request.places, request.days, designs);
    for (int i = 1; i < sizeOf(points); ++i) {
        const LatentMoments own = points[i]->moments(request.places, request.days, designs);
        const double share = 1.0 / (i + 1);
        const Matrix gap = own.mean - total.mean;
        total.mean += share * gap;
        total.lastingVariance += share * (own.lastingVariance + (1 - share) * gap.cwiseAbs2() - total.lastingVariance);
        total.dailyVariance += share * (own.dailyVariance - total.dailyVariance);
    }
    return total;
}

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
