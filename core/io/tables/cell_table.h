#pragma once

#include "core/base/task.h"
#include "core/geometry/place.h"
#include "core/io/tables/records.h"

#include <string>

namespace aerofuse {

enum class FieldType { text, integer, real, date };

/// A column's cells as text, packed into one block.
class CellColumn {
public:
    /// A layer's numeric field says so in `stored`; its cells then have a decimal point and no groups.
    explicit CellColumn(std::string title, FieldType storedAs = FieldType::text)
        : name(std::move(title)), stored(storedAs) {}

    void add(std::string_view cell) {
        letters_ += cell;
        bounds_.push_back(letters_.size());
    }
    std::string_view operator[](int row) const {
        return std::string_view(letters_).substr(bounds_[row], bounds_[row + 1] - bounds_[row]);
    }
    bool isBlank() const { return letters_.empty(); }

    std::string name;
    FieldType stored;

private:
    std::string letters_;
    std::vector<std::size_t> bounds_{0};
};

/// Coordinates in a table's own CRS. NaN where a row has none.
struct Coordinates {
    std::vector<double> x;
    std::vector<double> y;
};

/// A whole table before any meaning is attached, whether it came from text, a sheet or a layer.
struct CellTable {
    std::vector<CellColumn> columns;
    std::vector<std::int64_t> lines; ///< Per row, its number for messages.
    Coordinates geometry;            ///< Empty unless the rows are points.

    int rowCount() const { return static_cast<int>(lines.size()); }
    std::vector<std::string> names() const;
    /// Returns the place of one of its columns, or -1 for null.
    int indexOf(const CellColumn* column) const { return column ? static_cast<int>(column - columns.data()) : -1; }
    /// Starts a message about a cell: "Row 12 has 'x' in the field 'aod'".
    std::string cite(const CellColumn& column, int row) const;
};

/// Reads every row under the header. Unnamed columns are called field_N, or left out if empty.
CellTable collectCells(RecordSource& source, const NameTest& isExpectedName, const Task& task);

/// Stops a table that is being read once it has too many rows or would not fit in memory, or the run is cancelled.
class TableGrowth {
public:
    explicit TableGrowth(const Task& task) : task_(task) {}

    void countLastRow(const CellTable& table);

private:
    const Task& task_;
    double bytes_ = 0;
    double checkedBytes_ = 0;
};

} // namespace aerofuse
