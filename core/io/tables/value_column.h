#pragma once

#include "core/data/table.h"
#include "core/io/tables/table_request.h"

namespace aerofuse {

/// The column of readings. Returns null where none is needed or named. Throws an InputError that names VALUE_FIELD
/// where there is none or several, and one where the rows mix pollutants.
const CellColumn* findValueColumn(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                                  const Task& task);

/// The unit in the name of the readings' column, or else the one that a column such as `unit` gives them. Throws an
/// InputError where the rows mix units.
std::string unitOfReadings(const CellTable& cells, const CellColumn& values, const std::vector<int>& rows);

/// Where a table was read without readings, takes them from a numeric column that is named as readings are, if any.
void adoptReadingsColumn(Table& rows);

} // namespace aerofuse
