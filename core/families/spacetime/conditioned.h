#pragma once

#include "core/families/spacetime/error_shape.h"
#include "core/families/spacetime/latent_field.h"
#include "core/families/spacetime/variance_field.h"
#include "core/model/forecaster.h"

namespace aerofuse::spacetime {

/// A model conditioned on some rows, at each of a few equally likely values of its hyperparameters.
struct Conditioned {
    Design design;
    LayoutPtr layout;
    std::vector<std::unique_ptr<LatentField>> points;
    VarianceField variances;
    ErrorShape shape;
    double noiseVariance = 0; ///< Of a reference monitor.

    Conditioned(const Structure& structure, LayoutPtr rows, const std::vector<Vector>& linked, const Task& task,
                Use use = Use::manyPlaces);

    /// For each of the request's days.
    std::vector<Matrix> designsOf(const ForecastRequest& request) const;
    /// Averaged over the points, whose disagreement counts as lasting variance.
    LatentMoments moments(const ForecastRequest& request, const std::vector<Matrix>& designs) const;
    /// For each row of a design, the variance that its absent sources leave.
    Vector gapVariance(const Matrix& designOfDay) const;
    /// The variance that is left by the sources which the model always had in training, and lacks on that day.
    double missingDayVariance(const PredictorSource& predictors, Day day) const;

private:
    bool bridges(int predictor, const PredictorSource& predictors, Day day) const;
};
using ConditionedPtr = std::shared_ptr<const Conditioned>;

} // namespace aerofuse::spacetime
