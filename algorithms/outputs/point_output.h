#pragma once

#include "algorithms/outputs/draws_output.h"
#include "core/exposure/cohort.h"
#include "core/io/tables/interpretation.h"

namespace aerofuse {

/// A prediction for one row of an input table, on a day or from that day on.
struct PointResult {
    int inputRow;
    Day day;
    Summary summary;
    std::optional<std::pair<int, int>> dayCounts{}; ///< For a window: the days predicted, and those that it has.
};

/// The input's fields, then date, mean, sd, lower, upper and, where they apply, exceedance, days and days_expected.
void writePointResults(TableOutput& output, const InputTable& input, int count,
                       const std::function<PointResult(int)>& result, bool withExceedance, const Task& task);

/// An id is the entry of `ids`, or else the site's name where the input has those, or else the row's number.
std::vector<DrawnFigure> drawnFigures(const std::vector<PersonExposure>& people, const InputTable& input,
                                      const std::optional<Column>& ids);

} // namespace aerofuse
