#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerofuse {

/// A calendar day, counted from 1970-01-01.
using Day = int;

struct CivilDate {
    int year = 1970;
    int month = 1;
    int day = 1;
};

/// Empty for a date that does not exist, such as 30 February, and outside the years 1 to 9999.
std::optional<Day> dayOf(CivilDate date);
CivilDate civilDate(Day day);

/// Reads exactly YYYY-MM-DD.
std::optional<Day> parseIsoDate(std::string_view words);
std::string isoDate(Day day);

/// Both ends are inclusive. The default holds every day.
struct DayRange {
    Day first = std::numeric_limits<Day>::min();
    Day last = std::numeric_limits<Day>::max();

    /// Holds no day, until it is made to include some.
    static DayRange none() { return {std::numeric_limits<Day>::max(), std::numeric_limits<Day>::min()}; }

    bool contains(Day day) const { return day >= first && day <= last; }
    /// In days. It must not be open.
    int length() const { return last < first ? 0 : last - first + 1; }
    void include(DayRange other) { *this = {std::min(first, other.first), std::max(last, other.last)}; }
};

/// "2004-06-01 to 2004-06-30".
std::string isoRange(DayRange range);
/// "2004-06-01, 2004-06-05 to 2004-06-07" for ascending days. After ten runs, the rest are counted.
std::string isoDays(const std::vector<Day>& days);

} // namespace aerofuse
