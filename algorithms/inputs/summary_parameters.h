#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/exposure/periods.h"

namespace aerofuse {

/// Declares PERIOD, STATISTIC, PERCENTILE, DAILY_THRESHOLD and ONLY_DAYS_WITH.
void declareSummary(Algorithm& algorithm);
PeriodOptions readPeriodOptions(const Run& run);

} // namespace aerofuse
