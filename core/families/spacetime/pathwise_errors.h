#pragma once

#include "core/families/spacetime/conditioned.h"
#include "core/model/error_field.h"

namespace aerofuse::spacetime {

/// By Matheron's rule: a draw from the prior, less what the model would make of that draw's readings. It uses the
/// first point of the hyperparameters.
std::unique_ptr<ErrorField> pathwiseErrors(ConditionedPtr model, int seed, int draws, const Task& task);

} // namespace aerofuse::spacetime
