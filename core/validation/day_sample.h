#pragma once

#include "core/model/model.h"

namespace aerofuse {

/// How many of a table's rows can pass through that many folds within `work`, which counts rows times folds in a large
/// network with a source. A row of a small network costs less.
int affordableRows(const Table& rows, const Terms& terms, int folds, double work);

/// Every row, where they are not many more than `wantedRows`. Otherwise those of some stretches of days, which have
/// each season in proportion and, with its episodes, about the whole record's spread between sites. Each source varies
/// in them on days with reference readings, wherever the table allows. They ascend.
std::vector<int> sampleOfDays(const Table& rows, const Terms& terms, int wantedRows);

} // namespace aerofuse
