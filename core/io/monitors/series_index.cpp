#include "core/io/monitors/series_index.h"

#include "core/base/limits.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/data/units.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/date_text.h"
#include "core/io/tables/field_names.h"
#include "core/io/tables/position_columns.h"
#include "core/io/tables/site_column.h"

#include <QTimeZone>

#include <algorithm>

namespace aerofuse {
namespace {

std::string_view cellAt(const Record& cells, int column) {
    return column < 0 || isMissingText(cells[column]) ? std::string_view() : cells[column];
}

std::vector<std::string> cellsAt(const Record& cells, const std::vector<int>& columns) {
    return listOf(columns, [&](int column) { return std::string(cellAt(cells, column)); });
}

std::optional<double> statedOffset(std::string_view cell) {
    if (const std::optional<double> hours = parseNumber(cell, DecimalMark::either); hours && std::abs(*hours) <= 14)
        return hours;
    const std::optional<WrittenTime> time = parseWrittenTime(cell);
    return time && time->zone && !time->minute ? std::optional(*time->zone / 60.0) : std::nullopt;
}

/// Returns the hours by which a zone such as "Europe/London" is ahead of UTC around that day, without summer time.
std::optional<double> standardOffsetOfZone(const std::string& name, Day day) {
    const QTimeZone zone(QByteArray::fromStdString(name));
    if (!zone.isValid())
        return std::nullopt;
    // Ireland's database counts winter as the exception, so ask for both seasons.
    const auto offsetOn = [&](Day when) {
        return zone.offsetFromUtc(QDateTime::fromSecsSinceEpoch(qint64{when} * 86400, Qt::UTC));
    };
    return std::min({offsetOn(day), offsetOn(day - 122), offsetOn(day + 122)}) / 3600.0;
}

std::string unitOfChannel(const Channel& channel, const Layout& layout, const Record& cells,
                          const PollutantLabel& label) {
    std::string_view unit = cellAt(cells, channel.unit);
    if (channel.unit == channel.flag)
        unit = trimmed(unit.substr(std::min(unit.find(' '), unit.size())));
    // A remark names the method or the reference conditions.
    unit = trimmed(unit.substr(0, unit.find('(', 1)));
    if (!unit.empty() || !channel.label.unit.empty() || !label.unit.empty())
        return normalUnit(!unit.empty() ? unit : channel.label.unit.empty() ? label.unit : channel.label.unit);
    if (!layout.format->has(massUnits))
        return {};
    if (label.name == "NOx" && !layout.format->has(european))
        return "ppb";
    return label.name == "CO" ? normalUnit("mg/m3") : microgramsPerCubicMetre;
}

/// AirData summarises each day once per averaging period. A whole day's row is preferred, then that of single hours.
void rankSummary(Series& series, const std::string& duration, DailyStatistic wanted) {
    const bool wholeDay = startsWith(duration, "24");
    const bool hours = startsWith(duration, "1h");
    series.rank = wholeDay ? 0 : hours ? 1 : 2;
    series.pollutant.statistic = DailyStatistic::mean;
    if (wanted != DailyStatistic::mean && (hours || startsWith(duration, "8h")))
        series.pollutant.statistic = hours ? DailyStatistic::max : DailyStatistic::max8h;
}

CellTable emptyPlaces(const Layout& layout) {
    CellTable places;
    for (const int column : layout.position)
        places.columns.emplace_back(layout.names[column]);
    if (layout.position.empty())
        places.columns = {CellColumn("Longitude"), CellColumn("Latitude")};
    return places;
}

} // namespace

SeriesIndex::SeriesIndex(Collection& collection, const Layout& layout, TableGroup& tableGroup, std::string file)
    : collection_(collection), layout_(layout), tableGroup_(tableGroup), file_(std::move(file)),
      keyColumns_(layout.keyColumns()), places_(emptyPlaces(layout)) {}

const std::vector<int>& SeriesIndex::seriesOf(const Record& cells, std::int64_t line, Day day) {
    key_.clear();
    for (const int column : keyColumns_)
        key_.append(cells[column]).push_back('\0');
    if (last_ == nullptr || key_ != lastKey_) {
        const auto [entry, added] = tableGroup_.seriesOfKey.try_emplace(key_);
        for (std::size_t i = 0; added && i < layout_.channels.size(); ++i) {
            const Channel& channel = layout_.channels[i];
            entry->second.push_back(
                channel.covariate && entry->second.front() < 0 ? -1 : addSeries(channel, cells, line, day));
        }
        last_ = &entry->second;
        lastKey_.swap(key_);
    }
    if (layout_.format->isOrdinary() && !layout_.kept.empty() && last_->front() >= 0)
        checkKeptColumns(collection_.stations[collection_.series[last_->front()].station], cells);
    return *last_;
}

void SeriesIndex::checkKeptColumns(StationFacts& station, const Record& cells) {
    for (std::size_t i = 0; i < layout_.kept.size(); ++i) {
        auto& [name, entry] = station.attributes[i];
        const std::string_view cell = cellAt(cells, layout_.kept[i]);
        if (entry.empty())
            entry = cell;
        else if (cell != entry && !cell.empty())
            collection_.varyingColumns.insert(name);
    }
}

int SeriesIndex::addSeries(const Channel& channel, const Record& cells, std::int64_t line, Day day) {
    std::string_view code = withoutPointZero(cellAt(cells, layout_.code));
    code.remove_prefix(code.rfind('/') + 1); // The EEA's codes are URLs that end in the number.
    Series series;
    series.pollutant = layout_.pollutant >= 0 ? readPollutantLabel(cellAt(cells, layout_.pollutant)) : channel.label;
    if (const PollutantLabel coded = readPollutantLabel(code);
        series.pollutant.name.empty() || (coded.known && !series.pollutant.known))
        series.pollutant = coded;
    if (!collection_.choice.admits(series.pollutant, code))
        return -1;
    series.station = stationOf(channel, cells, line, day);
    series.file = file_;
    series.instrument = quotedList(cellsAt(cells, layout_.instrument));
    if (!layout_.format->titleMark.empty())
        series.instrument += layout_.names[channel.value];
    series.covariate = channel.covariate ? layout_.names[channel.value] : std::string();
    series.unit = unitOfChannel(channel, layout_, cells, series.pollutant);
    if (layout_.duration >= 0)
        rankSummary(series, plainName(cells[layout_.duration]), collection_.options.day.statistic);
    const std::optional<double> offset = statedOffset(cellAt(cells, layout_.utcOffset));
    series.clock = layout_.saysUtc ? 0 : layout_.format->clock ? layout_.format->clock : offset;
    if (std::optional<double>& standard = collection_.stations[series.station].utcOffset; offset)
        standard = std::min(*offset, standard.value_or(*offset));
    collection_.series.push_back(std::move(series));
    return sizeOf(collection_.series) - 1;
}

int SeriesIndex::stationOf(const Channel& channel, const Record& cells, std::int64_t line, Day day) {
    std::vector<std::string> names = layout_.site.empty() ? channel.siteNames : cellsAt(cells, layout_.site);
    if (layout_.format->has(aqsIds) && collection_.options.request.siteField.empty())
        names = {aqsSiteId(names)};
    names.resize(std::max<std::size_t>(names.size(), 1));
    const std::vector<std::string> position =
        layout_.position.empty() ? channel.position : cellsAt(cells, layout_.position);
    const auto [entry, added] =
        tableGroup_.stationOfKey.try_emplace(names.front() + '\0' + quotedList(position), sizeOf(collection_.stations));
    if (!added)
        return entry->second;
    if (sizeOf(collection_.stations) == limits::sites)
        limits::refuse(text("By row ", line, ", the files name"), limits::sites, "sites",
                       "Check SITE_FIELD, X_FIELD and Y_FIELD: each new name or position is a site.");

    StationFacts& station = collection_.stations.emplace_back();
    station.tableGroup = &tableGroup_;
    station.file = file_;
    station.names = std::move(names);
    for (const int column : layout_.aliases)
        station.names.emplace_back(cellAt(cells, column));
    station.namedByList = channel.namedByFile || layout_.format->has(namedByList);
    for (const int column : layout_.kept)
        station.attributes.emplace_back(layout_.names[column], cellAt(cells, column));
    station.attributes.insert(station.attributes.end(), channel.attributes.begin(), channel.attributes.end());
    if (const std::string zone(cellAt(cells, layout_.zoneName)); zone.find('/') != std::string::npos)
        station.utcOffset = standardOffsetOfZone(zone, day);
    if (!position.empty()) {
        for (std::size_t i = 0; i < position.size(); ++i)
            places_.columns[i].add(position[i]);
        places_.lines.push_back(line);
        unplaced_.push_back(entry->second);
    }
    return entry->second;
}

void SeriesIndex::placeStations(const Task& task) {
    if (unplaced_.empty())
        return;
    const TableRequest request = layout_.position.empty() ? TableRequest() : collection_.options.request;
    const CellTable places = std::exchange(places_, emptyPlaces(layout_));
    const std::vector<int> stations = std::exchange(unplaced_, {});
    const PositionColumns columns(places, request);
    std::vector<int> rows;
    for (int row = 0; row < places.rowCount(); ++row) {
        if (columns.entryOf(row) != PositionColumns::Entry::absent)
            rows.push_back(row);
    }
    if (rows.empty())
        return;
    const std::vector<LonLat> positions =
        columns.toLonLat(columns.read(rows, NumberColumns(places, rows, task)), rows, task);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        StationFacts& station = collection_.stations[stations[rows[i]]];
        // Exports write 0, 0 for an unknown position.
        if (positions[i].lon != 0 || positions[i].lat != 0)
            station.position = positions[i];
        if (station.names.front().empty())
            station.names.front() = nameOfPosition(positions[i]);
    }
}

} // namespace aerofuse
