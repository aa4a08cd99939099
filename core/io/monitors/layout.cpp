#include "core/io/monitors/layout.h"

#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/date_columns.h"
#include "core/io/tables/field_names.h"
#include "core/io/tables/position_columns.h"
#include "core/io/tables/site_column.h"

#include <algorithm>

namespace aerofuse {
namespace {

void findDates(Layout& layout, const CellTable& cells, const TableRequest& request) {
    const auto dated = [&](int column) { return column >= 0 && holdsDates(cells, cells.columns[column]); };
    const int own = layout.columnOf(ColumnRole::date);
    if (request.dateField.empty() && dated(own) &&
        (!layout.format->isOrdinary() || !dated(cells.indexOf(columnFor(Role::date, cells))))) {
        layout.date = {own};
    } else if (const std::optional<CellColumn> found = findDateColumn(cells, request)) {
        const auto named = std::find(layout.names.begin(), layout.names.end(), found->name);
        if (named != layout.names.end())
            layout.date = {static_cast<int>(named - layout.names.begin())};
        else
            layout.date = {cells.indexOf(columnFor(Role::year, cells)), cells.indexOf(columnFor(Role::month, cells)),
                           cells.indexOf(columnFor(Role::dayOfMonth, cells))};
    }
    const auto isUtc = [&](int column) { return column >= 0 && mentions(layout.names[column], {"utc", "gmt"}); };
    for (const int column : layout.columnsOf(ColumnRole::time)) {
        if (column == layout.date.front() || cells.columns[column].isBlank())
            continue;
        if (!dated(column))
            layout.time = column;
        else if (request.dateField.empty() && own != layout.date.front())
            layout.date = {column};
        break;
    }
    const int date = layout.date.front();
    layout.saysUtc = isUtc(date) || isUtc(layout.time);
    layout.saysLocal = mentions(layout.names[date], {"local"});
    if (const int end = layout.columnOf(ColumnRole::end); end != date && layout.time < 0 && dated(end))
        layout.end = end;
    if (const int utc = layout.columnOf(ColumnRole::utcDate); !layout.saysUtc && dated(utc)) {
        layout.utcDate = utc;
        layout.utcTime = layout.columnOf(ColumnRole::utcTime);
    }
    const std::string stamp = plainName(layout.names[layout.time >= 0 ? layout.time : date]);
    layout.saysEnding = layout.saysEnding || isListed(stamp, layout.format->spellings(ColumnRole::end)) ||
                        mentions(layout.names[layout.time >= 0 ? layout.time : date], {"ending"});
}

bool hasPositions(const CellTable& cells, const MonitorImportOptions& options) {
    const TableRequest& request = options.request;
    if (!request.xField.empty() || !request.yField.empty())
        return !options.stationList ||
               containsName(cells.names(), request.xField.empty() ? request.yField : request.xField);
    const auto has = [&](Role role) { return columnFor(role, cells) != nullptr; };
    return (has(Role::longitude) && has(Role::latitude)) || (has(Role::easting) && has(Role::northing)) ||
           has(Role::wellKnownText);
}

/// Returns the column that the shared reader would take for the site.
const CellColumn* findPositions(Layout& layout, const CellTable& cells, const TableRequest& request) {
    const PositionColumns positions(cells, request);
    layout.position = {cells.indexOf(positions.x()), cells.indexOf(positions.y())};
    if (positions.x() == nullptr)
        layout.position = {cells.indexOf(columnFor(Role::wellKnownText, cells))};
    // Only whether two rows share a position matters here, so each distinct one gets a made-up longitude.
    std::map<std::pair<std::string_view, std::string_view>, double> places;
    std::vector<int> rows;
    std::vector<LonLat> standIns;
    for (int row = 0; row < cells.rowCount(); ++row) {
        const auto place =
            std::pair(cells.columns[layout.position.front()][row], cells.columns[layout.position.back()][row]);
        rows.push_back(row);
        standIns.push_back({places.emplace(place, sizeOf(places)).first->second, 0});
    }
    return findSiteColumn(cells, request, rows, standIns);
}

void findSites(Layout& layout, const CellTable& cells, const MonitorImportOptions& options) {
    const TableRequest& request = options.request;
    const CellColumn* usual = columnFor(Role::site, cells);
    if (hasPositions(cells, options))
        usual = findPositions(layout, cells, request);
    else if (usual == nullptr)
        usual = columnFor(Role::label, cells);
    if (!request.siteField.empty())
        layout.site = {cells.indexOf(&namedColumn(cells, request.siteField, "SITE_FIELD"))};
    else if (const std::vector<int> parts = layout.columnsOf(ColumnRole::siteParts); !parts.empty())
        layout.site = parts;
    else if (const int own = layout.columnOf(ColumnRole::site); own >= 0 || usual != nullptr)
        layout.site = {own >= 0 ? own : cells.indexOf(usual)};
    layout.aliases = layout.columnsOf(ColumnRole::aliases);
}

} // namespace

std::vector<int> Layout::columnsOf(ColumnRole role) const {
    return rankedBySpelling(names, format->spellings(role));
}

int Layout::columnOf(ColumnRole role) const {
    const std::vector<int> columns = columnsOf(role);
    return columns.empty() ? -1 : columns.front();
}

std::vector<int> Layout::keyColumns() const {
    std::set<int> columns{utcOffset, pollutant, code, duration};
    for (const std::vector<int>* group : {&site, &position, &instrument})
        columns.insert(group->begin(), group->end());
    for (const Channel& channel : channels)
        columns.insert(channel.unit);
    return {columns.upper_bound(-1), columns.end()};
}

std::string Layout::signature() const {
    std::string words = text(description(), saysEnding, quotedList(names, names.size()));
    for (const Channel& channel : channels)
        words += text('|', channel.value, quotedList(channel.siteNames), quotedList(channel.position));
    return words;
}

std::string Layout::description() const {
    const auto list = [&](const std::vector<int>& columns, const char* otherwise) {
        std::vector<std::string> taken;
        for (const int column : columns) {
            if (column >= 0)
                taken.push_back(names[column]);
        }
        return taken.empty() ? otherwise : quotedList(taken, 4);
    };
    const auto values = listOf(channels, [](const Channel& channel) { return channel.covariate ? -1 : channel.value; });
    std::vector<int> stamp = date;
    stamp.push_back(time);
    return text(format->name, ". Site: ",
                list(site, position.empty() ? "from a title, the header or the file's name" : "from the coordinates"),
                "; date: ", list(stamp, ""), "; value: ", list(values, "none of this pollutant"),
                "; position: ", list(position, "not in a column"), ".");
}

Layout detectLayout(const TableSample& sample, const MonitorImportOptions& options, PollutantChoice& choice) {
    std::string titles;
    for (const std::vector<std::string>& row : sample.titles) {
        for (const std::string& cell : row)
            titles += cell.empty() ? "" : lowerCase(cell) + ' ';
    }
    Layout layout;
    layout.names = sample.cells.names();
    layout.format = &recogniseFormat(layout.names, titles);
    layout.saysEnding = layout.format->has(hourEnding) || mentions(titles, {"hour ending", "hour-ending"});
    findDates(layout, sample.cells, options.request);
    findSites(layout, sample.cells, options);
    layout.instrument = layout.columnsOf(ColumnRole::instrument);
    layout.utcOffset = layout.columnOf(ColumnRole::utcOffset);
    layout.zoneName = layout.columnOf(ColumnRole::zoneName);
    layout.pollutant = layout.columnOf(ColumnRole::pollutant);
    layout.code = layout.columnOf(ColumnRole::code);
    layout.duration = layout.columnOf(ColumnRole::duration);
    layout.percentCovered = layout.columnOf(ColumnRole::percentCovered);
    detectChannels(layout, sample, options, choice);
    return layout;
}

} // namespace aerofuse
