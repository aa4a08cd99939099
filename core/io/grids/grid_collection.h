#pragma once

#include "core/base/task.h"
#include "core/data/daily_statistic.h"
#include "core/io/grids/grid_file.h"

#include <QStringList>

namespace aerofuse {

struct GridSelection {
    std::string variable; ///< A name or a sum. Empty for the obvious one.
    FieldRequest field;
    DayOptions options;
};

/// One variable in some files.
struct GridCollection {
    std::string name;
    std::string unit;
    std::vector<Granule> granules; ///< Either all are swaths, or none is.
};

/// Describes the files, and those in folders and their subfolders, and logs what it assumed. A folder's files that are
/// no grids, or lack the variable, are passed over. Every error names its file, also those of later reads.
GridCollection collectGrids(const QStringList& inputs, const GridSelection& selection, const Task& task);

/// Returns any main variable of a file. That is enough where only its cells are needed.
std::string firstVariableOf(const std::string& path);

} // namespace aerofuse
