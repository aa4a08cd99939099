#pragma once

#include "core/io/monitors/formats.h"
#include "core/io/monitors/import_options.h"
#include "core/io/monitors/pollutants.h"
#include "core/io/monitors/spool.h"

#include <deque>
#include <set>
#include <unordered_map>

namespace aerofuse {

/// A day that lost an hour to summer time is still a day.
inline constexpr int shortestDayMinutes = 23 * 60;

struct Reading {
    static constexpr std::int16_t noZone = std::numeric_limits<std::int16_t>::min();

    std::int32_t minute = 0;    ///< Since 1970, on the clock as written.
    std::int16_t zone = noZone; ///< Minutes ahead of UTC.
    std::int16_t length = 0;    ///< In minutes; 0 where unknown.
    double value = missing;     ///< A missing one is kept, since it shows the time step.
};

/// All tables with one layout.
struct Feed {
    const MonitorFormat* format = nullptr;
    bool timed = false;      ///< Whether a row had a time of day.
    bool saysEnding = false; ///< Its format, a title or a column's name does, or it has the time 24:00.
    bool localStamps = false;
    bool namesPollutants = false;                      ///< In a column.
    int shortestGap = std::numeric_limits<int>::max(); ///< Between successive readings of a series, in minutes.
    std::unordered_map<std::string, std::vector<int>> seriesOfKey; ///< Per channel; -1 for one that is not read.
    std::unordered_map<std::string, int> stationOfKey;
};

using Attributes = std::vector<std::pair<std::string, std::string>>;

/// A site as one feed knows it.
struct StationFacts {
    const Feed* feed = nullptr;
    std::string file;
    std::vector<std::string> names; ///< Its own, then others that a station list may use.
    bool namedByList = false;
    std::optional<LonLat> position;
    std::optional<double> utcOffset; ///< Of its standard time, where that is stated.
    Attributes attributes;
};

/// Entries that gave no reading.
struct Losses {
    std::size_t flagged = 0;
    std::size_t coded = 0;
    std::size_t incomplete = 0;
};

/// One instrument's readings in one unit, or the numbers of a column that travels along with them.
struct Series {
    int station = 0;
    std::string file;
    std::string instrument;
    std::string companion; ///< The name of such a column.
    PollutantLabel pollutant;
    std::string unit;
    int rank = 0;                ///< Among an instrument's values for a day, only those of the lowest rank count.
    std::optional<double> clock; ///< The UTC offset of times that state none.
    std::optional<int> lowestZone;
    bool hasZoneOffUtc = false;
    std::optional<int> lastMinute;
    std::size_t values = 0;
    Losses losses;
};

/// Everything read so far. The readings of series i are list i of the spool.
struct Collection {
    explicit Collection(const MonitorImportOptions& given)
        : options(given), choice(given.pollutant), readings(given.scratchFolder + "/readings", given.heldReadings) {}

    const MonitorImportOptions& options;
    PollutantChoice choice;
    std::map<std::string, Feed> feeds;
    std::deque<StationFacts> stations;
    std::deque<Series> series;
    Spool<Reading> readings;
    std::map<std::vector<std::string>, std::set<DateOrder>> ordersOfHeader; ///< Those that files have proved.
    std::set<std::string> varyingColumns; ///< Text that changes within a site, and so cannot travel along.
    std::map<std::string, std::set<std::string>> keptFlags; ///< By column, the flags whose meaning is unknown.
    std::unordered_map<std::string, bool> expectedNames;
};

} // namespace aerofuse
