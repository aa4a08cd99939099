#pragma once

#include "core/data/date.h"

#include <array>

namespace aerofuse {

enum class DateOrder { dmy, mdy, ymd };
inline constexpr std::array<DateOrder, 3> dateOrders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};

constexpr const char* dateOrderName(DateOrder order) {
    return std::array{"dmy", "mdy", "ymd"}.at(static_cast<std::size_t>(order));
}

/// A date as written. One that can be read in only one way, such as 2004-06-01, gives that day in every order.
struct WrittenDate {
    std::array<std::optional<Day>, 3> days;
    std::string_view time; ///< What follows the date, zone included; a spreadsheet number's fraction with its mark.

    std::optional<Day> in(DateOrder order) const { return days.at(static_cast<std::size_t>(order)); }
    bool exists() const { return days[0] || days[1] || days[2]; }
};

/// Reads numeric dates with any separator, month names, 20040601, the ordinal 2004153 and spreadsheet date numbers,
/// each with an optional time. Two-digit years run from 1970 to 2069.
WrittenDate parseWrittenDate(std::string_view cell);

/// The month of a name or its abbreviation in English, German, French, Spanish, Italian, Portuguese or Dutch.
std::optional<int> monthNamed(std::string_view word);

} // namespace aerofuse
