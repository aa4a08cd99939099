#pragma once

#include "core/families/svc/panel.h"

namespace aerofuse::svc {

/// The standardized predictors at a request's places on any day: the request's own, or else those of the stacks that
/// the model holds. For one thread; its arguments must outlive it.
class PlaceInputs {
public:
    PlaceInputs(const ForecastRequest& request, const Terms& terms, const ModelGrids& grids,
                const Structure& structure);

    /// The variance is zero where the value is known.
    struct Source {
        Vector mean;
        Vector variance;
        bool unfilled = false; ///< Whether it has both values and gaps beyond the model's copy of the stack.
    };
    Source sourceOn(Day day) const;

    /// A row per place, with NaN where there is no value.
    const Matrix& covariatesOn(Day day);
    /// With each gap interpolated between the place's nearest values within `reach` days, or else zero.
    Matrix filledCovariatesOn(Day day, int reach);

private:
    Vector requested(const std::string& name, Day day) const;

    const ForecastRequest& request_;
    const Terms& terms_;
    const ModelGrids& grids_;
    const Structure& structure_;
    std::vector<int> sourceCells_;
    std::vector<std::vector<int>> covariateCells_;
    std::map<Day, Matrix> covariates_;
};

} // namespace aerofuse::svc
