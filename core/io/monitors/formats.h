#pragma once

#include "core/io/tables/date_text.h"
#include "core/io/tables/records.h"

#include <map>
#include <string>

namespace aerofuse {

/// The roles that a format gives its columns. For each it has a list of plain names (see plainName), likeliest first.
enum class ColumnRole {
    required,  ///< All of these identify the format,
    forbidden, ///< unless one of these is there.
    site,
    siteParts,  ///< The state, county and number of an AQS site.
    aliases,    ///< Other names by which a station list may know the site.
    instrument, ///< Every such column helps to tell instruments apart.
    date,
    time,
    end,
    utcDate,
    utcTime,
    utcOffset,
    zoneName,
    value,
    highest, ///< Replaces `value` for a daily maximum.
    duration,
    percentCovered,
    pollutant,
    code,
    unit,
    flag,
    kept ///< Every such column is copied to the output.
};

/// Facts that hold for all of a format's files.
enum FormatTrait {
    hourEnding = 1,
    hourlyRows = 2,   ///< Every row is one hour.
    localStamps = 4,  ///< A written zone is the site's own, even +00:00.
    standardTime = 8, ///< Its local time has no summer time.
    aqsIds = 16,      ///< Site ids have nine digits.
    namedByList = 32, ///< Its ids are instruments, and the station list names their sites.
    european = 64,    ///< Gases are stated at 20 °C.
    massUnits = 128   ///< A column without a unit is in µg/m³, but CO in mg/m³, and NOx in ppb unless european.
};

struct MonitorFormat {
    std::string name;
    std::map<ColumnRole, std::string_view> roles;
    int traits = 0;
    std::optional<DateOrder> dateOrder = std::nullopt;
    std::optional<double> clock = std::nullopt;       ///< The UTC offset of times that state none.
    std::optional<double> localOffset = std::nullopt; ///< The UTC offset of its sites' days.
    std::string_view titleMark = {};                  ///< A title that identifies it in place of `required`.

    bool has(FormatTrait trait) const { return (traits & trait) != 0; }
    bool isOrdinary() const;
    /// The format's own list, or else that of an ordinary table.
    std::string_view spellings(ColumnRole role) const;
};

/// `titles` is the text above the header, in lower case. An unknown header is an ordinary table's.
const MonitorFormat& recogniseFormat(const std::vector<std::string>& header, const std::string& titles);

/// Whether a name occurs in a format's header.
bool isMonitorFieldName(std::string_view name);

/// The header of a format that has none, known by its first row. The result is empty for any other.
std::vector<std::string> impliedHeader(const Record& firstRow);

/// "010730023" from 1, 73 and 23, or from one entry that lost its zero or starts with the country's 840.
std::string aqsSiteId(const std::vector<std::string>& parts);

/// "73" from "73.0", as a data frame writes a whole number in a column with gaps.
std::string_view withoutPointZero(std::string_view id);

} // namespace aerofuse
