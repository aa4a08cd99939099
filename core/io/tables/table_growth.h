#pragma once

#include "core/io/tables/cell_table.h"

namespace aerofuse {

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
