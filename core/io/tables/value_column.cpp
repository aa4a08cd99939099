#include "core/io/tables/value_column.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/text.h"
#include "core/data/units.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/field_names.h"

#include <map>
#include <set>

namespace aerofuse {
namespace {

const CellColumn& detectValueColumn(const CellTable& cells, const TableRequest& request) {
    const auto isPredictor = [&](const CellColumn& column) { return containsName(request.numericFields, column.name); };
    for (const CellColumn* column : columnsFor(Role::value, cells)) {
        if (!isPredictor(*column) || sameName(column->name, "value"))
            return *column;
    }
    std::vector<std::string> candidates;
    for (const CellColumn* column : columnsFor(Role::otherPollutant, cells)) {
        if (!isPredictor(*column))
            candidates.push_back(column->name);
    }
    // A name such as pm25_model may be no reading at all, so it is never taken unasked.
    if (candidates.size() != 1)
        throw InputError(text("It is not clear which field holds the readings. Name it 'value', or set VALUE_FIELD. ",
                              fieldList(cells)));
    return namedColumn(cells, candidates.front(), "VALUE_FIELD");
}

/// Readings of several pollutants would be averaged into one, as repeats of a site and day.
void checkOnePollutant(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                       const Task& task) {
    const CellColumn* column = columnFor(Role::pollutantName, cells);
    if (column == nullptr)
        return;
    std::map<std::string, std::string> spellings;
    for (const int row : rows) {
        if (!isMissingText((*column)[row]))
            spellings.try_emplace(plainName((*column)[row]), (*column)[row]);
    }
    if (spellings.size() < 2)
        return;
    const std::string mixture =
        text("The field '", column->name, "' names several pollutants: ", quotedList(valuesOf(spellings), 8));
    if (request.valueField.empty())
        throw InputError(mixture + ". Filter the table to one, or set VALUE_FIELD to use all rows as one pollutant.");
    task.warning(mixture + ". All rows are used as one pollutant.");
}

} // namespace

const CellColumn* findValueColumn(const CellTable& cells, const TableRequest& request, const std::vector<int>& rows,
                                  const Task& task) {
    if (request.valueField.empty() && !request.needs.value)
        return nullptr;
    const CellColumn& column = request.valueField.empty() ? detectValueColumn(cells, request)
                                                          : namedColumn(cells, request.valueField, "VALUE_FIELD");
    checkOnePollutant(cells, request, rows, task);
    return &column;
}

std::string unitOfReadings(const CellTable& cells, const CellColumn& values, const std::vector<int>& rows) {
    const CellColumn* column = columnFor(Role::unit, cells);
    const std::string own = unitInName(values.name);
    if (column == nullptr || !own.empty())
        return normalUnit(own);
    std::set<std::string_view> spellings;
    for (const int row : rows) {
        if (!isMissingEntry(values[row]))
            spellings.insert((*column)[row]);
    }
    // A field of this name may also number the sensors.
    std::set<std::string> units;
    for (const std::string_view spelling : spellings) {
        if (const Quantity quantity = quantityOf(spelling);
            quantity == Quantity::massConcentration || quantity == Quantity::mixingRatio)
            units.insert(normalUnit(spelling));
    }
    if (units.size() > 1)
        throw InputError(text("The field '", column->name,
                              "' names several units: ", quotedList({units.begin(), units.end()}),
                              ". Convert the readings to one with importmonitors."));
    return units.empty() ? std::string() : *units.begin();
}

void adoptReadingsColumn(Table& rows) {
    if (rows.hasReadings())
        return;
    CellTable header;
    for (const Column& column : rows.columns) {
        if (column.numeric)
            header.columns.emplace_back(column.name);
    }
    if (const CellColumn* found = columnFor(Role::value, header))
        rows.value = rows.numbers(found->name);
}

} // namespace aerofuse
