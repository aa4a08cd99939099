#pragma once

#include "algorithms/report/report.h"
#include "core/base/task.h"
#include "core/data/table.h"

namespace aerofuse {

/// The gaps of the named columns, their agreement with the readings, and Q–Q plots under each transform.
Report matchReport(const Table& matchups, const std::vector<std::string>& grids, const Task& task);

} // namespace aerofuse
