#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/regrid/target.h"

namespace aerofuse {

struct GridCollection;

/// Declares REFERENCE, CRS, EXTENT, CELL_SIZE and MASK.
void declareTarget(Algorithm& algorithm);

/// What is left empty comes from the finest of `sources`. Throws an InputError for settings that cannot be used.
Target readTarget(Run& run, const std::vector<StackPtr>& sources);

/// The target of an import. What is left empty comes from the files' own cells, or from the area of their swaths.
Target readImportTarget(Run& run, const GridCollection& grids, const Task& task);

} // namespace aerofuse
