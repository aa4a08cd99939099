#pragma once

#include "core/tables/table_request.h"

namespace aerofuse {

/// The column of readings. Null where none is needed or named. Throws an InputError that names VALUE_FIELD where there
/// is none or several, and one where the rows mix pollutants.
const CellColumn* findValueColumn(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                                  const Task& task);

/// The unit in the name of the readings' column, or else the one that a column such as `unit` gives them. Throws an
/// InputError where the rows mix units.
std::string unitOfReadings(const CellTable& cells, const CellColumn& values, const std::vector<int>& rows);

} // namespace aerofuse
