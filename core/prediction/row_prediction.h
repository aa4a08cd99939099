#pragma once

#include "core/base/task.h"
#include "core/data/stack.h"
#include "core/data/table.h"
#include "core/model/forecaster.h"

#include <functional>

namespace aerofuse {

struct RowEntry {
    int place; ///< In a request.
    int row;
};
/// For each day of a request, the rows that it stands for.
using RowsOfDays = std::vector<const std::vector<RowEntry>*>;

/// Lays a table's rows out as requests whose predictors are its columns, and serves them on the task's threads. A site
/// that repeats no day is served by one thread, in order of day. `stacks` are those that columns were sampled from,
/// and say which days a predictor lacks.
void requestRows(const Table& rows, const std::function<void(const ForecastRequest&, const RowsOfDays&)>& serve,
                 const Task& task, const std::vector<StackPtr>& stacks = {});

/// Predicts each row of a table from the table's own columns; a column that is absent counts as missing. Rows may
/// repeat a site and day. `take` is called once per row, on any of the task's threads.
void predictRows(const Forecaster& forecaster, const Table& rows,
                 const std::function<void(int row, const Mixture&)>& take, const Task& task,
                 const std::vector<StackPtr>& stacks = {});

} // namespace aerofuse
