#include "core/io/monitors/sites.h"

#include "core/base/letters.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/io/tables/field_names.h"

#include <algorithm>

namespace aerofuse {
namespace {

bool hasRole(const std::string& name, std::initializer_list<Role> roles) {
    CellTable table;
    table.columns.emplace_back(name);
    return std::any_of(roles.begin(), roles.end(), [&](Role role) { return columnFor(role, table) != nullptr; });
}

/// An id without what publishers and spreadsheets add or remove: "BE/", "STA-", punctuation and leading zeros.
std::string looseId(const std::string& id) {
    const std::string lower = lowerCase(withoutPointZero(id));
    std::string_view rest = lower;
    if (rest.size() > 3 && rest[2] == '/')
        rest.remove_prefix(3);
    if (rest.size() > 4 && startsWith(rest, "sta") && !isAsciiLetter(rest[3]))
        rest.remove_prefix(4);
    std::string loose;
    for (const char letter : rest) {
        if (isAsciiLetter(letter) || (isDigit(letter) && (letter != '0' || !loose.empty())) || (letter & 0x80) != 0)
            loose += letter;
    }
    return loose;
}

/// A column of the list that may hold the stations' ids.
class ListKey {
public:
    ListKey(std::string title, const std::vector<std::string>& ids) : name(std::move(title)) {
        for (int row = 0; row < sizeOf(ids); ++row) {
            if (ids[row].empty())
                continue;
            loose_[looseId(ids[row])].insert(ids[row]);
            exact_[ids[row]].push_back(row);
        }
    }

    /// Returns null where the station is not listed.
    const std::vector<int>* rowsOf(const StationFacts& station) const {
        for (const std::string& id : station.names) {
            if (const auto found = exact_.find(id); found != exact_.end())
                return &found->second;
            const auto like = loose_.find(looseId(id));
            if (like != loose_.end() && like->second.size() == 1 && !like->first.empty())
                return &exact_.at(*like->second.begin());
        }
        return nullptr;
    }

    std::string name;

private:
    std::map<std::string, std::vector<int>> exact_;
    std::map<std::string, std::set<std::string>> loose_;
};

std::vector<ListKey> listKeys(const Table& list) {
    const auto idsOf = [&](const auto& idOfRow) {
        std::vector<std::string> ids(list.rowCount());
        for (int row = 0; row < list.rowCount(); ++row)
            ids[row] = idOfRow(row);
        return ids;
    };
    std::vector<ListKey> keys{{"site", idsOf([&](int row) { return list.sites[list.site[row]].name; })}};
    std::map<std::string, const Column*> columns;
    for (const Column& column : list.columns) {
        const std::string plain = plainName(column.name);
        columns[plain == "sitenumber" ? "sitenum" : plain] = &column;
        // A coordinate, an elevation or a count could match numeric ids by chance.
        if (!column.numeric || hasRole(column.name, {Role::site, Role::label}) || endsWith(plain, "id"))
            keys.emplace_back(column.name, idsOf([&](int row) { return column.label(row); }));
    }
    if (columns.count("statecode") + columns.count("countycode") + columns.count("sitenum") == 3)
        keys.emplace_back("state, county and site number", idsOf([&](int row) {
                              return aqsSiteId({columns["statecode"]->label(row), columns["countycode"]->label(row),
                                                columns["sitenum"]->label(row)});
                          }));
    return keys;
}

/// Returns false for a column that, if copied to the output, would be mistaken for the readings' date or position.
bool describesStation(const std::string& name) {
    return !hasRole(name, {Role::date, Role::pollutantName, Role::longitude, Role::latitude, Role::wellKnownText}) &&
           !isListed(plainName(name), "fid site value unit units hours utcoffset gmtoffset");
}

void takeListRows(StationFacts& station, const Table& list, const std::vector<int>& rows,
                  const std::vector<bool>& kept) {
    const Site& listed = list.sites[list.site[rows.front()]];
    station.position = station.position.value_or(listed.position);
    if (station.namedByList)
        station.names.front() = listed.name;
    for (int i = 0; i < sizeOf(list.columns); ++i) {
        const Column& column = list.columns[i];
        const std::string entry = column.label(rows.front());
        if (column.numeric && !entry.empty() && !station.utcOffset &&
            isListed(plainName(column.name), "utcoffset gmtoffset"))
            station.utcOffset = column.numbers[rows.front()];
        // A list with a row per instrument also has columns that are not the station's.
        if (kept[i] && std::all_of(rows.begin(), rows.end(), [&](int row) { return column.label(row) == entry; }))
            station.attributes.emplace_back(column.name, entry);
    }
}

} // namespace

void joinStationList(const std::vector<StationFacts*>& stations, const InputTable& list, const Task& task) {
    const Table& table = list.table;
    const std::vector<ListKey> keys = listKeys(table);
    const std::vector<Place> places = table.sitePlaces();
    const auto kept = listOf(table.columns, [](const Column& column) { return describesStation(column.name); });
    std::map<std::string, std::vector<StationFacts*>> byFormat;
    for (StationFacts* station : stations)
        byFormat[station->tableGroup->format->name].push_back(station);
    std::vector<std::string> doubtful;
    for (const auto& format : byFormat) {
        const std::vector<StationFacts*>& group = format.second;
        const auto matches = [&](const ListKey& key) {
            return std::count_if(group.begin(), group.end(),
                                 [&](const StationFacts* each) { return key.rowsOf(*each) != nullptr; });
        };
        const ListKey& key = *std::max_element(
            keys.begin(), keys.end(), [&](const ListKey& a, const ListKey& b) { return matches(a) < matches(b); });
        task.info(
            text("SITES lists ", matches(key), " of ", counted(group.size(), "site"), ", by its '", key.name, "'."));
        for (StationFacts* station : group) {
            const std::vector<int>* rows = key.rowsOf(*station);
            if (rows == nullptr)
                continue;
            const auto elsewhere = [&](int row) {
                return chordKm(places[table.site[row]], places[table.site[rows->front()]]) > sameSiteKm;
            };
            if (!station->position && std::any_of(rows->begin(), rows->end(), elsewhere))
                doubtful.push_back(station->names.front());
            takeListRows(*station, table, *rows, kept);
        }
    }
    if (!doubtful.empty())
        task.warning(text("SITES gives several positions for ", quotedList(doubtful, 8),
                          ". The first is used; remove the ", "rows that are wrong."));
}

} // namespace aerofuse
