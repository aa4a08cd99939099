#pragma once

#include "core/data/table.h"

namespace aerofuse::test {

struct SiteDayValue {
    Site site;
    Day day;
    double value;
};

/// An uncleaned table in which every row has a site of its own.
inline Table tableOfReadings(const std::vector<SiteDayValue>& readings, std::vector<Column> columns = {}) {
    Table table;
    for (const SiteDayValue& reading : readings) {
        table.site.push_back(table.rowCount());
        table.sites.push_back(reading.site);
        table.day.push_back(reading.day);
        table.value.push_back(reading.value);
    }
    table.columns = std::move(columns);
    return table;
}

inline Column columnOfNumbers(std::string name, std::vector<double> numbers) {
    return {std::move(name), {}, true, std::move(numbers), {}};
}

inline Column columnOfTexts(std::string name, std::vector<std::string> texts) {
    return {std::move(name), {}, false, {}, std::move(texts)};
}

} // namespace aerofuse::test
