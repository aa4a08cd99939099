#pragma once

#include "core/model/model.h"

#include <map>

namespace aerofuse::automatic {

/// The rows on which candidates are compared: all of a small table, or a few stretches of days spread over a large
/// one. How well a model does away from monitors is known only as well as the number of sites allows, so more days
/// would add time and little else.
struct Sample {
    TablePtr rows;               ///< The stretches are moved close together, as empty days cost time too.
    std::map<Day, Day> trueDays; ///< Empty where it is the whole table.

    /// Every source varies in it, and it has reference rows, wherever the table allows.
    Sample(const TablePtr& all, const Terms& terms);

private:
    void take(const TablePtr& all, const std::vector<Day>& days, int wantedDays);
};

} // namespace aerofuse::automatic
