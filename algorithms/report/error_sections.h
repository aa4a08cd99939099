#pragma once

#include "algorithms/report/html.h"
#include "core/validation/scores.h"

namespace aerofuse {

/// The scores, observed against predicted, errors by day and by site, and the intervals' calibration.
Html errorSections(const Validation& validation, const std::vector<ScoreRow>& scores);

} // namespace aerofuse
