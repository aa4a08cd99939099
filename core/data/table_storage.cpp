#include "core/data/table_storage.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/data/tree_checks.h"

namespace aerofuse {

Tree storeTable(const Table& table) {
    Tree tree;
    std::vector<std::string> siteNames;
    std::vector<double> lons;
    std::vector<double> lats;
    for (const Site& site : table.sites) {
        siteNames.push_back(site.name);
        lons.push_back(site.position.lon);
        lats.push_back(site.position.lat);
    }
    tree.setTexts("site_name", "site", siteNames);
    tree.setNumbers("site_lon", "site", lons);
    tree.setNumbers("site_lat", "site", lats);
    tree.setNumbers("site_index", "row", {table.site.begin(), table.site.end()});
    tree.setNumbers("day", "row", {table.day.begin(), table.day.end()});
    tree.setNumbers("value", "row", table.value);
    tree.attributes["value_unit"] = table.valueUnit;

    std::vector<std::string> names;
    std::vector<std::string> units;
    for (const Column& column : table.columns) {
        const std::string key = text("column_", names.size());
        column.numeric ? tree.setNumbers(key, "row", column.numbers) : tree.setTexts(key, "row", column.texts);
        names.push_back(column.name);
        units.push_back(column.unit);
    }
    tree.setTexts("column_name", "column", names);
    tree.setTexts("column_unit", "column", units);
    return tree;
}

Table loadTable(const Tree& tree) {
    Table table;
    const std::vector<std::string>& siteNames = tree.texts("site_name");
    const std::vector<double>& lons = tree.numbers("site_lon", siteNames.size());
    const std::vector<double>& lats = tree.numbers("site_lat", siteNames.size());
    requireStoredWithin(lons, -360, 360, "site_lon");
    requireStoredWithin(lats, -90, 90, "site_lat");
    for (int site = 0; site < sizeOf(siteNames); ++site)
        table.sites.push_back({siteNames[site], {lons[site], lats[site]}});
    const std::size_t rows = tree.numbers("value").size();
    table.value = tree.numbers("value");
    requireStoredFinite(table.value, "value");
    table.site = tree.integers("site_index", 0, sizeOf(siteNames) - 1);
    table.day = tree.integers("day", dayOf({1, 1, 1}).value(), dayOf({9999, 12, 31}).value());
    if (rows == 0 || table.site.size() != rows || table.day.size() != rows)
        throwDamaged("row");
    table.valueUnit = tree.words("value_unit");

    const std::vector<std::string>& names = tree.texts("column_name");
    const std::vector<std::string>& units = tree.texts("column_unit", names.size());
    for (int i = 0; i < sizeOf(names); ++i) {
        const std::string key = text("column_", i);
        const auto stored = tree.arrays.find(key);
        if (stored != tree.arrays.end() && std::holds_alternative<std::vector<double>>(stored->second.values))
            table.columns.push_back({names[i], units[i], true, tree.numbers(key, rows), {}});
        else
            table.columns.push_back({names[i], units[i], false, {}, tree.texts(key, rows)});
    }
    return table;
}

} // namespace aerofuse
