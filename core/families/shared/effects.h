#pragma once

#include "core/model/model.h"

namespace aerofuse {

/// The effects of a model, then those of its members with their labels in front, as in "cmaq_intercept".
std::vector<Effect> effectsWithMembers(const Model& model, const Task& task);

/// For an effect's field. The function must own all that it uses, and is called from several threads.
std::shared_ptr<const Forecaster> forecasterFrom(std::function<Forecast(const ForecastRequest&)> forecast);

} // namespace aerofuse
