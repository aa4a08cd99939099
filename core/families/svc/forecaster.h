#pragma once

#include "core/families/svc/fitted_days.h"

namespace aerofuse::svc {

/// A fitted model made ready to predict.
struct PreparedModel {
    Terms terms;
    std::shared_ptr<const ModelGrids> grids; ///< With the source's bands filled.
    FittedDays days;
};

std::unique_ptr<Forecaster> makeForecaster(std::shared_ptr<const PreparedModel> model, const ForecastOptions& options,
                                           const Task& task);

/// The local intercept, the local slope, and the slope adjusted by equation 8, where the variant has them.
std::vector<Effect> effectsOf(const std::shared_ptr<const PreparedModel>& model);

} // namespace aerofuse::svc
