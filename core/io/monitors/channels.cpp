#include "core/io/monitors/layout.h"

#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/text.h"
#include "core/io/tables/field_names.h"
#include "core/io/tables/number_columns.h"

#include <QRegularExpression>

#include <algorithm>

namespace aerofuse {
namespace {

constexpr std::string_view siteTitles = "site sitename station stationname";

/// Returns the columns that have a role already, or whose names the output needs for its own.
std::set<int> takenColumns(const Layout& layout) {
    const std::vector<int> key = layout.keyColumns();
    std::set<int> taken(key.begin(), key.end());
    taken.insert(layout.date.begin(), layout.date.end());
    taken.insert({layout.time, layout.end, layout.utcDate, layout.utcTime, layout.zoneName});
    for (const Channel& channel : layout.channels)
        taken.insert({channel.value, channel.flag});
    for (int column = 0; column < sizeOf(layout.names); ++column) {
        if (const std::string plain = plainName(layout.names[column]);
            plain.empty() || isListed(plain, "site date value unit units hours year month day"))
            taken.insert(column);
    }
    return taken;
}

/// The columns that are named as the likeliest pollutant. Notes the others in `choice`.
std::vector<int> pollutantColumns(const Layout& layout, PollutantChoice& choice, bool& anyNamed) {
    std::vector<int> preferred;
    std::map<std::string, std::vector<int>> others;
    const std::set<int> taken = takenColumns(layout);
    for (int column = 0; column < sizeOf(layout.names); ++column) {
        const std::string& name = layout.names[column];
        const PollutantLabel label = readPollutantLabel(name);
        // A bare number is a site rather than a code, and "No" numbers the rows.
        if (taken.count(column) > 0 || isDigit(name.front()))
            continue;
        if (choice.prefers(label))
            preferred.push_back(column);
        else if (label.known && (name == "NO" || plainName(name) != "no" || !label.unit.empty()))
            others[label.name].push_back(column);
    }
    anyNamed = !preferred.empty() || !others.empty();
    if (!preferred.empty())
        return preferred;
    if (others.size() == 1 && !choice.isAsked())
        return others.begin()->second;
    for (const auto& other : others)
        choice.admits(readPollutantLabel(other.first), {});
    return {};
}

/// Returns the columns of readings. There are none if each site has a column, or if only other pollutants have one;
/// `anyNamed` is then true.
std::vector<int> valueColumns(const Layout& layout, const CellTable& cells, const TableRequest& request,
                              PollutantChoice& choice, bool& anyNamed) {
    if (!request.valueField.empty())
        return {cells.indexOf(&namedColumn(cells, request.valueField, "VALUE_FIELD"))};
    if (const int own = layout.columnOf(ColumnRole::value); own >= 0)
        return {own};
    const CellColumn* usual = columnFor(Role::value, cells);
    if (usual != nullptr && !readPollutantLabel(usual->name).known) {
        const bool asked = choice.isAsked() && layout.pollutant < 0 &&
                           std::any_of(layout.names.begin(), layout.names.end(), [&](const std::string& name) {
                               return choice.prefers(readPollutantLabel(name));
                           });
        if (!asked || choice.prefers(readPollutantLabel(usual->name)))
            return {cells.indexOf(usual)};
    }
    return pollutantColumns(layout, choice, anyNamed);
}

/// A column's own unit or flag: the one that follows it, as in UK-AIR, or is named after it, as in PM25_Unit.
int columnBeside(const Layout& layout, int value, ColumnRole role) {
    const std::string_view spellings = layout.format->spellings(role);
    const std::string stem = plainName(layout.names[value]);
    for (int column = 0; column < sizeOf(layout.names); ++column) {
        const std::string plain = plainName(layout.names[column]);
        if (std::string_view rest = plain; skipPrefix(rest, stem) && isListed(rest, spellings))
            return column;
    }
    const std::vector<int> general = layout.columnsOf(role);
    const auto repeats = std::count_if(general.begin(), general.end(), [&](int column) {
        return sameName(layout.names[column], layout.names[general.front()]);
    });
    if (repeats < 2)
        return general.empty() ? -1 : general.front();
    const auto next =
        std::find_if(general.begin(), general.end(), [&](int at) { return at > value && at <= value + 2; });
    return next == general.end() ? -1 : *next;
}

/// Returns the entry above `column`, or the nearest to its left, in the title row that starts with one of `labels`.
/// Without labels, it is the row whose first cell is empty.
std::string titleEntry(const TitleRows& titles, std::string_view labels, int column) {
    for (const std::vector<std::string>& row : titles) {
        if (labels.empty() ? !row.front().empty() : !isListed(plainName(row.front()), labels))
            continue;
        for (int at = std::min(column, sizeOf(row) - 1); at > 0; --at) {
            if (!row[at].empty())
                return row[at];
        }
    }
    return {};
}

void describeSiteFromTitles(Channel& channel, const Layout& layout, const TableSample& sample) {
    const auto entry = [&](std::string_view labels) { return titleEntry(sample.titles, labels, channel.value); };
    const std::string file = std::filesystem::u8path(sample.path).filename().u8string();
    const std::string stem = file.substr(0, file.find('.', 1));
    std::string name = entry(siteTitles);
    if (name.empty() && !layout.format->isOrdinary())
        name = entry({});
    channel.namedByFile = name.empty();
    static const QRegularExpression numberedSite("site_[0-9]+");
    if (const QRegularExpressionMatch found = numberedSite.match(QString::fromStdString(stem)); name.empty())
        name = found.hasMatch() ? found.captured().toStdString() : stem;
    channel.siteNames = {name, stem, stem.substr(0, stem.find('_'))};
    if (!entry("longitude lon").empty() && !entry("latitude lat").empty())
        channel.position = {entry("longitude lon"), entry("latitude lat")};
    for (const char* label : {"Site Type", "Region", "State", "City"}) {
        if (const std::string words = entry(plainName(label)); !words.empty())
            channel.attributes.emplace_back(label, words);
    }
}

void addReadingChannel(Layout& layout, int column, const TableSample& sample) {
    Channel& channel = layout.channels.emplace_back();
    channel.value = column;
    channel.label = readPollutantLabel(layout.names[column]);
    channel.flag = columnBeside(layout, column, ColumnRole::flag);
    channel.unit = columnBeside(layout, column, ColumnRole::unit);
    // UK-AIR's selector writes "V ugm-3".
    if (channel.unit < 0 && !layout.format->titleMark.empty())
        channel.unit = channel.flag;
    if (layout.site.empty() && layout.position.empty())
        describeSiteFromTitles(channel, layout, sample);
}

void addSiteChannels(Layout& layout, const CellTable& cells, const MonitorImportOptions& options) {
    for (int column = 0; column < sizeOf(layout.names) && layout.pollutant < 0; ++column) {
        if (plainName(layout.names[column]) == "type")
            layout.pollutant = column;
    }
    const std::set<int> taken = takenColumns(layout);
    for (int column = 0; column < sizeOf(layout.names) && layout.site.empty() && layout.position.empty(); ++column) {
        if (taken.count(column) > 0)
            continue;
        const std::string& name = layout.names[column];
        Channel& channel = layout.channels.emplace_back();
        channel.value = column;
        channel.unit = layout.columnOf(ColumnRole::unit);
        channel.label.unit = readPollutantLabel(name).unit;
        const std::size_t length = channel.label.unit.empty() ? name.size() : name.find_last_of("([");
        channel.siteNames = {std::string(trimmed(std::string_view(name).substr(0, length)))};
    }
    if (layout.channels.empty())
        throw InputError("It is not clear which field holds the readings. Name it 'value', or set VALUE_FIELD. " +
                         fieldList(cells));
    if (!options.stationList)
        throw InputError("It has no coordinates, and no field named as a pollutant or 'value'. If it has a column per "
                         "site, give their positions in SITES. " +
                         fieldList(cells));
}

void addOtherColumns(Layout& layout, const CellTable& cells, const NumberColumns& numbers) {
    const std::set<int> taken = takenColumns(layout);
    const bool ordinary = layout.format->isOrdinary();
    const std::vector<int> listed = layout.columnsOf(ColumnRole::kept);
    for (int column = 0; column < sizeOf(layout.names); ++column) {
        if (taken.count(column) > 0 || (!ordinary && std::count(listed.begin(), listed.end(), column) == 0))
            continue;
        if (!ordinary || numbers.typeOf(cells.columns[column]) == FieldType::text) {
            layout.kept.push_back(column);
            continue;
        }
        Channel covariate = layout.channels.front();
        covariate.value = column;
        covariate.flag = -1;
        covariate.covariate = true;
        layout.channels.push_back(std::move(covariate));
    }
}

} // namespace

bool isSiteTitle(std::string_view label) {
    return isListed(plainName(label), siteTitles);
}

void detectChannels(Layout& layout, const TableSample& sample, const MonitorImportOptions& options,
                    PollutantChoice& choice) {
    bool anyNamed = false;
    std::vector<int> values = valueColumns(layout, sample.cells, options.request, choice, anyNamed);
    if (const int highest = layout.columnOf(ColumnRole::highest);
        highest >= 0 && options.day.statistic != DailyStatistic::mean && options.request.valueField.empty())
        values = {highest};
    // Only in UK-AIR do several columns of one name mean several sites or instruments.
    if (layout.format->titleMark.empty() && values.size() > 1)
        values.resize(1);
    for (const int column : values) {
        addReadingChannel(layout, column, sample);
        if (PollutantLabel& label = layout.channels.back().label; !label.known && !anyNamed)
            label.name.clear();
    }
    if (values.empty() && !anyNamed)
        addSiteChannels(layout, sample.cells, options);
    std::vector<int> rows;
    for (int row = 0; row < sample.cells.rowCount(); ++row) {
        if (layout.date.size() > 1 || parseWrittenDate(sample.cells.columns[layout.date.front()][row]).exists())
            rows.push_back(row);
    }
    const Task silent;
    const NumberColumns numbers(sample.cells, rows, silent);
    if (values.size() == 1)
        addOtherColumns(layout, sample.cells, numbers);
    for (Channel& channel : layout.channels)
        channel.mark = numbers.markOf(sample.cells.columns[channel.value]);
}

} // namespace aerofuse
