#pragma once

#include "core/base/numbers.h"
#include "core/data/daily_statistic.h"
#include "core/io/tables/interpretation.h"

#include <memory>

namespace aerofuse {

/// A table that can be read more than once.
struct MonitorFile {
    std::string path;
    /// The source advances the task as it is read.
    std::function<std::unique_ptr<RecordSource>(const NameTest&, const Task&)> open;
};

struct MonitorImportOptions {
    TableRequest request;
    DayOptions day;
    std::string pollutant;
    int minHours = 18;
    double lowest = -infinity; ///< The valid range, in the output's unit.
    double highest = infinity;
    std::optional<bool> hourEnding;
    std::vector<std::string> invalidFlags;
    std::optional<InputTable> stationList;
    std::string scratchFolder;
    std::size_t heldReadings = 1 << 20; ///< More than these go to the scratch folder.
};

} // namespace aerofuse
