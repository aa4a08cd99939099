#include "core/io/monitors/row_times.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/date_text.h"

#include <algorithm>

namespace aerofuse {

std::string_view dateCellOf(const Layout& layout, const Record& cells, std::string& joined) {
    if (layout.date.size() == 1)
        return cells[layout.date.front()];
    joined.clear();
    for (const int column : layout.date) {
        if (isMissingEntry(cells[column]))
            return {};
        joined.append(joined.empty() ? "" : "-").append(cells[column]);
    }
    return joined;
}

RowTimes::RowTimes(const Layout& layout, TableGroup& tableGroup, std::function<DateOrder()> findOrder)
    : layout_(layout), tableGroup_(tableGroup), findOrder_(std::move(findOrder)) {}

int RowTimes::Stamp::minutes() const {
    return day * minutesPerDay + minute.value_or(0);
}

bool RowTimes::readDate(std::string_view date, LastDate& last) {
    if (date == last.written && !date.empty())
        return true;
    const WrittenDate written = parseWrittenDate(date);
    if (!written.exists())
        return false;
    const bool certain = written.days[0] == written.days[1] && written.days[1] == written.days[2];
    if (!certain && !order_)
        order_ = findOrder_();
    const DateOrder order = order_.value_or(DateOrder::ymd);
    const std::optional<Day> day = written.in(order);
    if (!day)
        throw InputError(text("Row ", line_, " has '", date, "', which is not a date in the order ",
                              dateOrderName(order), ". Correct the entry or DATE_FORMAT."));
    last.written = date;
    last.day = *day;
    last.timeStart = date.size() - written.time.size();
    return true;
}

std::optional<RowTimes::Stamp> RowTimes::readStamp(std::string_view date, int timeColumn, const Record& cells,
                                                   LastDate& last) {
    if (!readDate(date, last))
        return std::nullopt;
    const auto timeOf = [&](std::string_view cell) {
        const std::optional<WrittenTime> time = parseWrittenTime(cell);
        if (!time)
            throw InputError(text("Row ", line_, " has '", cell.substr(0, 80),
                                  "', which is not a time. Write times as in ", "13:30 or 13:30+01:00."));
        return *time;
    };
    WrittenTime time = timeOf(date.substr(last.timeStart));
    if (timeColumn >= 0 && time.minute.value_or(0) == 0) {
        if (isMissingEntry(cells[timeColumn]))
            return std::nullopt;
        const WrittenTime own = timeOf(cells[timeColumn]);
        time = {own.minute, own.zone ? own.zone : time.zone};
    }
    return Stamp{last.day, time.minute, time.zone};
}

std::optional<Reading> RowTimes::read(const Record& cells, std::int64_t line) {
    line_ = line;
    const std::string_view date = dateCellOf(layout_, cells, joined_);
    const std::optional<Stamp> start = readStamp(date, layout_.time, cells, start_);
    if (!start) {
        const bool hasNumber =
            std::any_of(layout_.channels.begin(), layout_.channels.end(), [&](const Channel& channel) {
                return parseNumber(cells[channel.value], channel.mark).has_value();
            });
        if (hasNumber && !date.empty() && isDigit(date.front()) && !parseWrittenDate(date).exists())
            throw InputError(text("Row ", line, " has '", date.substr(0, 80), "' in the field '",
                                  layout_.names[layout_.date.front()], "', which is not a date. Write dates as in ",
                                  "2004-06-30, or choose another DATE_FIELD."));
        return std::nullopt;
    }
    Reading reading;
    reading.minute = start->minutes();
    tableGroup_.timed = tableGroup_.timed || start->minute;
    tableGroup_.saysEnding = tableGroup_.saysEnding || start->minute == minutesPerDay;
    if (start->zone) {
        reading.zone = static_cast<std::int16_t>(*start->zone);
    } else if (layout_.utcDate >= 0 && start->minute) {
        const std::optional<Stamp> utc = readStamp(cells[layout_.utcDate], layout_.utcTime, cells, utc_);
        if (utc && utc->minute && std::abs(reading.minute - utc->minutes()) <= 14 * 60)
            reading.zone = static_cast<std::int16_t>(reading.minute - utc->minutes());
    }
    if (layout_.end >= 0) {
        if (const std::optional<Stamp> end = readStamp(cells[layout_.end], -1, cells, end_)) {
            const int zoneChange = end->zone && start->zone ? *end->zone - *start->zone : 0;
            reading.length =
                static_cast<std::int16_t>(std::clamp(end->minutes() - zoneChange - reading.minute, 0, 32000));
        }
    } else if (layout_.format->has(hourlyRows)) {
        reading.length = 60;
    }
    return reading;
}

} // namespace aerofuse
