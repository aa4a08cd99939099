#pragma once

#include "algorithms/io/table_output.h"
#include "core/tables/interpretation.h"

namespace aerofuse {

/// Writes monitors or matchups: points with `site`, `date`, `value` and then the table's columns.
void writeMonitors(TableOutput& output, const InputTable& monitors, const Task& task);

} // namespace aerofuse
