#include "core/io/tables/table_growth.h"

#include "core/base/limits.h"
#include "core/base/memory.h"
#include "core/base/text.h"

namespace aerofuse {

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
