#pragma once

#include <optional>
#include <string_view>

namespace aerofuse {

inline constexpr int minutesPerDay = 1440;

struct WrittenTime {
    std::optional<int> minute; ///< From midnight; 24:00 is 1440. Empty where only a zone is written.
    std::optional<int> zone;   ///< Minutes ahead of UTC.
};

/// Reads 13:30, 13:30:00.5, 1:30 PM, 1330, the hour 13 and a spreadsheet's fraction of a day, each with an optional
/// zone such as Z, UTC or +05:30. Empty where the text is no time.
std::optional<WrittenTime> parseWrittenTime(std::string_view cell);

} // namespace aerofuse
