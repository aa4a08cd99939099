#pragma once

#include "core/data/units.h"
#include "core/io/monitors/collection.h"

namespace aerofuse {

/// The series that make the output.
struct Selection {
    std::string pollutant; ///< Empty where no file names it.
    std::string unit;      ///< Empty where no file states it.
    std::vector<int> series;
    std::map<int, UnitConversion> conversions; ///< For each of those that has readings.
};

/// Picks the pollutant, the statistic among daily summaries, and the unit, and logs the entries that gave no reading.
Selection selectSeries(const Collection& collection, const Task& task);

} // namespace aerofuse
