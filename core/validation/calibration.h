#pragma once

#include "core/validation/validation.h"

namespace aerofuse {

/// The level of the narrowest central interval that holds the observation.
double coveringLevel(const Mixture& prediction, double observed);

/// The share of the observations inside their central intervals at `level`, among the predictions that have
/// intervals. NaN where none has.
double coverageAt(const std::vector<HeldOutPrediction>& predictions, double level);

} // namespace aerofuse
