#pragma once

#include "algorithms/framework/run.h"
#include "core/io/grids/grid_import.h"

namespace aerofuse {

/// The target of an import. What is left empty comes from the files' own cells, or from the area of their swaths.
Target readImportTarget(Run& run, const GridCollection& grids, const Task& task);

} // namespace aerofuse
