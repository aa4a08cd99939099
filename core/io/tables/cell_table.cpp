#include "core/io/tables/cell_table.h"

#include "core/base/letters.h"
#include "core/base/limits.h"
#include "core/base/lists.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/tables/headed_records.h"
#include "core/io/tables/taken_names.h"

#include <algorithm>
#include <set>

namespace aerofuse {
namespace {

void nameColumns(CellTable& table, const Task& task) {
    TakenNames taken(table.names());
    std::set<std::string> earlier;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
        CellColumn& column = table.columns[i];
        if (column.name.empty() && !column.isBlank()) {
            column.name = taken.take(text("field_", i + 1));
        } else if (!column.name.empty() && !earlier.insert(lowerCase(column.name)).second) {
            const std::string name = taken.take(column.name);
            task.warning(text("Two columns are named '", column.name, "'. The later one is read as '", name, "'."));
            column.name = name;
        }
    }
    const auto unnamed = [](const CellColumn& column) { return column.name.empty(); };
    table.columns.erase(std::remove_if(table.columns.begin(), table.columns.end(), unnamed), table.columns.end());
}

} // namespace

std::vector<std::string> CellTable::names() const {
    return listOf(columns, &CellColumn::name);
}

std::string CellTable::cite(const CellColumn& column, int row) const {
    return text("Row ", lines[row], " has '", column[row].substr(0, 80), "' in the field '", column.name, "'");
}

CellTable collectCells(RecordSource& source, const NameTest& isExpectedName, const Task& task) {
    HeadedRecords records(source, isExpectedName);
    if (records.headerLine() > 1)
        task.info(text("The header is in row ", records.headerLine(), "; what stands above it is skipped."));
    CellTable table;
    for (std::string name : records.header()) {
        std::replace_if(
            name.begin(), name.end(), [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
        table.columns.emplace_back(name);
    }
    TableGrowth growth(task);
    for (Record cells; records.next(cells);) {
        for (std::size_t i = 0; i < cells.size(); ++i)
            table.columns[i].add(cells[i]);
        table.lines.push_back(records.line());
        growth.countLastRow(table);
    }
    if (records.shortRows() > 0)
        task.warning(text("Fewer entries than the header names: ", counted(records.shortRows(), "row"), ", first row ",
                          records.firstShortLine(), ". The last columns are read as missing there. Check that the ",
                          "file is complete."));
    nameColumns(table, task);
    return table;
}

void TableGrowth::countLastRow(const CellTable& table) {
    // A cell is held as text with its bound, in vectors that double, and then once more as a number or a string.
    constexpr double bytesPerCell = 24;
    constexpr double bytesPerLetter = 2;
    constexpr double bytesBetweenChecks = 8e6;
    constexpr const char* remedy = "Split it by dates or by area, or leave out columns.";
    for (const CellColumn& column : table.columns)
        bytes_ += bytesPerCell + bytesPerLetter * static_cast<double>(column[table.rowCount() - 1].size());
    bytes_ += bytesPerCell;
    if (table.rowCount() > limits::rows)
        limits::refuse("It has", limits::rows, "rows", remedy);
    if (bytes_ - checkedBytes_ < bytesBetweenChecks)
        return;
    checkedBytes_ = bytes_;
    task_.checkCancelled();
    requireMemory(bytes_, text("Its first ", table.rowCount(), " rows"), remedy);
}

} // namespace aerofuse
