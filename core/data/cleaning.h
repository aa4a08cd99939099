#pragma once

#include "core/base/task.h"
#include "core/data/table.h"

namespace aerofuse {

/// Makes a table fit to model: rows without a value are dropped, and rows of one site and day become one, with the
/// mean of their values and `predictors` and the lowest entry of any other column. The result is sorted, so it does
/// not depend on the order of the rows. The log counts each change. Throws an InputError if no row is left, or
/// if a mistyped year makes the dates too long for any model.
Table cleanTable(const Table& raw, const std::vector<std::string>& predictors, const Task& task);

/// For each row of `raw`, the row of its cleaned table that it went into, or −1 where it has no value.
std::vector<int> cleanedRowsOf(const Table& raw, const Table& cleaned);

} // namespace aerofuse
