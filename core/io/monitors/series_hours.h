#pragma once

#include "core/io/monitors/collection.h"

namespace aerofuse {

/// A value with its hour or day, counted from 1970.
struct TimedValue {
    int time = 0;
    double value = 0;
};

struct PlacedReadings {
    std::vector<TimedValue> hours; ///< On the clock of the wanted day. An hour may have several.
    std::vector<TimedValue> days;
    std::size_t tooLong = 0; ///< Samples of several days, which are dropped.
    int step = 0;            ///< In minutes, where the readings do not state their length.
};

/// How to read the times of one series.
struct SeriesClock {
    const TableGroup* tableGroup = nullptr;
    bool ending = false;
    int unstatedZone = 0; ///< Minutes ahead of UTC, for a reading without a zone.
    int wantedZone = 0;
};

/// Finds the time step, and gives each reading that has a value its hours or its day. Daily ones keep their date.
PlacedReadings placeReadings(std::vector<Reading> readings, const SeriesClock& clock);

/// Sorts by time, and averages the values that share a time. Equal values give exactly that value.
void averageRepeats(std::vector<TimedValue>& values);

Day dayOfHour(int hour);

} // namespace aerofuse
