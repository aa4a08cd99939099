#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/families/spacetime/spacetime.h"

namespace aerofuse {

/// Every parameter of fitspacetime and fitkriging, which differ only in their recipe.
void declareSpaceTimeFit(Algorithm& algorithm);
void fitSpaceTimeAndWrite(Run& run, RecipePtr (*recipe)(SpaceTimeOptions));

} // namespace aerofuse
