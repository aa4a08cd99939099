#pragma once

#include "core/base/task.h"
#include "core/data/table.h"
#include "core/models/forecaster.h"

#include <functional>

namespace aerofuse {

/// Predicts each row of a table from the table's own columns; a column that is absent counts as missing. Rows may
/// repeat a site and day. `take` is called once per row, on any of the task's threads.
void predictRows(const Forecaster& forecaster, const Table& rows,
                 const std::function<void(int row, const Mixture&)>& take, const Task& task);

} // namespace aerofuse
