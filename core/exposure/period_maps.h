#pragma once

#include "core/exposure/cell_periods.h"
#include "core/prediction/grid_prediction.h"

namespace aerofuse {

/// Writes a band per period to each output, tile by tile.
void mapPeriods(CellPeriods& cells, const Target& target, const std::vector<Period>& periods, SummaryOptions summary,
                const std::vector<GridOutput>& outputs, const Task& task);

} // namespace aerofuse
