#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// REFERENCE, CRS, EXTENT, CELL_SIZE and MASK.
void declareTarget(Algorithm& algorithm);

/// What is left empty comes from the finest of `sources`. Throws an InputError for settings that cannot be used.
Target readTarget(Run& run, const std::vector<StackPtr>& sources);

} // namespace aerofuse
