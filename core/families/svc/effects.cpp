#include "core/families/svc/forecaster.h"
#include "core/families/svc/place_inputs.h"
#include "core/families/svc/reported_parameters.h"

namespace aerofuse::svc {
namespace {

enum class Coefficient { intercept, slope, adjustedSlope };

class CoefficientField final : public Forecaster {
public:
    CoefficientField(std::shared_ptr<const PreparedModel> model, Coefficient which)
        : model_(std::move(model)), which_(which) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const FittedDays& fitted = model_->days;
        const Structure& structure = fitted.structure;
        const Matrix distances = chordsKm(fitted.panel.places, request.places);
        const PlaceInputs inputs(request, model_->terms, *model_->grids, structure);
        const bool isIntercept = which_ == Coefficient::intercept;
        const double unit = structure.scales.response.spread / (isIntercept ? 1 : structure.sourceScale().spread);
        Forecast result(request, 1);
        for (int i = 0; i < sizeOf(request.days); ++i) {
            const int day = request.days[i] - fitted.panel.firstDay;
            const Vector reciprocals = reciprocalSource(inputs, request, i);
            PosteriorMoments average(fitted, distances.cols());
            for (const FittedDraw& draw : fitted.draws) {
                const KrigedDay kriged(fitted, draw, day, distances);
                const CoefficientWeights weights = unit * weightsOf(draw.parameters, reciprocals);
                const double shift =
                    isIntercept ? interceptShift(structure, draw.smoothed.fixed, day == 0 ? 0 : draw.parameters.rho)
                                : 0;
                average.add(kriged.mean(weights).array() + shift, kriged.departure(weights).cwiseAbs2());
                if (!draw.factors.empty())
                    average.addKriging(kriged.variance(weights));
            }
            const Vector mean = average.mean();
            const Vector variance = average.variance();
            for (int place = 0; place < mean.size(); ++place) {
                if (which_ != Coefficient::adjustedSlope || reciprocals[place] != 0)
                    *result.components(i, place) = {1, mean[place], std::sqrt(variance[place])};
            }
        }
        return result;
    }

private:
    /// One over the uncentred source, for equation 8. Zero where it is not wanted, or the source is too near zero.
    Vector reciprocalSource(const PlaceInputs& inputs, const ForecastRequest& request, int day) const {
        const Structure& structure = model_->days.structure;
        if (which_ != Coefficient::adjustedSlope)
            return Vector::Zero(sizeOf(request.places));
        const Eigen::ArrayXd source = inputs.sourceOn(request.days[day]).mean.array() + structure.sourceOffset();
        return (source.abs() > 0.05 * structure.sourceMoments[1]).select(source.inverse(), 0);
    }

    CoefficientWeights weightsOf(const Parameters& parameters, const Vector& reciprocals) const {
        const Structure& structure = model_->days.structure;
        if (which_ == Coefficient::intercept)
            return levelWeights(structure, parameters, Vector::Constant(reciprocals.size(), -structure.sourceOffset()));
        CoefficientWeights weights = slopeWeights(parameters, reciprocals.size());
        weights.row(2) += parameters.c11 * reciprocals.transpose();
        return weights;
    }

    std::shared_ptr<const PreparedModel> model_;
    Coefficient which_;
};

} // namespace

std::vector<Effect> effectsOf(const std::shared_ptr<const PreparedModel>& model) {
    std::vector<Effect> effects;
    const auto add = [&](const std::string& name, Coefficient which) {
        effects.push_back({name, Effect::Kind::dailyCoefficient, std::make_shared<CoefficientField>(model, which)});
    };
    const Structure& structure = model->days.structure;
    add("intercept", Coefficient::intercept);
    if (structure.hasSource())
        add("slope_" + model->terms.sources.front(), Coefficient::slope);
    if (structure.hasSource() && structure.hasLocalIntercept())
        add("adjusted_slope_" + model->terms.sources.front(), Coefficient::adjustedSlope);
    return effects;
}

} // namespace aerofuse::svc
