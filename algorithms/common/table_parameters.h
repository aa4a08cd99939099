#pragma once

#include "algorithms/common/algorithm.h"
#include "core/data/table.h"

namespace aerofuse {

/// INPUT, SITE_FIELD, DATE_FIELD, VALUE_FIELD, X_FIELD, Y_FIELD and INPUT_CRS.
void declareTableParameters(Algorithm& algorithm, const QString& title, const QString& help);

/// Reads the rows of a table parameter that have a place and a date, in the file's order, with all other fields as
/// columns. Nothing is merged, and a missing value is NaN. Field parameters that the algorithm does not declare are
/// detected. The `numericFields` must exist and hold numbers: the error names the first entry that does not.
Table readMonitorTable(Run& run, const std::vector<std::string>& numericFields = {},
                       const QString& parameter = "INPUT");

} // namespace aerofuse
