#pragma once

#include "algorithms/common/run.h"
#include "algorithms/io/native/grid_import.h"

namespace aerofuse {

/// The target of an import. What is left empty comes from the files' own cells, or from the area of their swaths.
Target readImportTarget(Run& run, const GridCollection& grids, const Task& task);

} // namespace aerofuse
