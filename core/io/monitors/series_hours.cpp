#include "core/io/monitors/series_hours.h"

#include "core/io/tables/date_text.h"

#include <algorithm>

namespace aerofuse {
namespace {

int flooredQuotient(int number, int divisor) {
    return number / divisor - (number % divisor < 0 ? 1 : 0);
}

/// The minutes that each of a sorted series' readings stands for.
int timeStep(const std::vector<Reading>& readings, const TableGroup& tableGroup) {
    if (!tableGroup.timed)
        return minutesPerDay;
    int shortest = std::numeric_limits<int>::max();
    std::map<int, int> gaps;
    for (std::size_t i = 1; i < readings.size(); ++i) {
        if (const int gap = readings[i].minute - readings[i - 1].minute; gap > 0) {
            shortest = std::min(shortest, gap);
            ++gaps[gap];
        }
    }
    if (shortest >= shortestDayMinutes) {
        // Among hourly series, a few stray hours must not pass for days.
        const bool midnights =
            readings.size() > 2 && std::all_of(readings.begin(), readings.end(),
                                               [](const Reading& each) { return each.minute % minutesPerDay == 0; });
        return midnights || tableGroup.shortestGap >= shortestDayMinutes ? minutesPerDay : 60;
    }
    const int usual =
        std::max_element(gaps.begin(), gaps.end(), [](auto a, auto b) { return a.second < b.second; })->first;
    const bool regular = usual == shortest && usual % 60 == 0 && minutesPerDay % usual == 0;
    return regular && tableGroup.format->isOrdinary() && tableGroup.shortestGap > 60 ? usual : std::min(usual, 60);
}

} // namespace

Day dayOfHour(int hour) {
    return flooredQuotient(hour, hoursPerDay);
}

PlacedReadings placeReadings(std::vector<Reading> readings, const SeriesClock& clock) {
    PlacedReadings placed;
    if (std::any_of(readings.begin(), readings.end(), [](const Reading& each) { return each.length == 0; })) {
        std::stable_sort(readings.begin(), readings.end(),
                         [](const Reading& a, const Reading& b) { return a.minute < b.minute; });
        placed.step = timeStep(readings, *clock.tableGroup);
    }
    for (const Reading& reading : readings) {
        if (std::isnan(reading.value))
            continue;
        const int length = reading.length > 0 ? reading.length : placed.step;
        const bool ending = clock.ending && reading.length == 0;
        if (length > minutesPerDay * 3 / 2) {
            ++placed.tooLong;
        } else if (length >= shortestDayMinutes) {
            // A stated period counts for the day of its middle, and one that ends at midnight for the day before.
            const bool closesDay = reading.length == 0 && clock.tableGroup->timed && clock.tableGroup->saysEnding;
            const int within = reading.minute + reading.length / 2 - (closesDay ? 1 : 0);
            placed.days.push_back({flooredQuotient(within, minutesPerDay), reading.value});
        } else {
            const int minute = reading.minute + clock.wantedZone -
                               (reading.zone == Reading::noZone ? clock.unstatedZone : reading.zone);
            const int count = std::max(1, (length + 30) / 60);
            // An hour that ends at 00:59 or 01:00 is the day's first, and one that ends at 00:30 is not.
            const int first =
                ending ? flooredQuotient(minute - std::min(length, 31), 60) - count + 1 : flooredQuotient(minute, 60);
            for (int hour = first; hour < first + count; ++hour)
                placed.hours.push_back({hour, reading.value});
        }
    }
    return placed;
}

void averageRepeats(std::vector<TimedValue>& values) {
    std::sort(values.begin(), values.end(), [](const TimedValue& a, const TimedValue& b) {
        return a.time != b.time ? a.time < b.time : a.value < b.value;
    });
    std::size_t kept = 0;
    for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
        double sum = 0;
        for (; end < values.size() && values[end].time == values[first].time; ++end)
            sum += values[end].value;
        const bool equal = values[first].value == values[end - 1].value;
        values[kept++] = {values[first].time, equal ? values[first].value : sum / static_cast<double>(end - first)};
    }
    values.resize(kept);
}

} // namespace aerofuse
