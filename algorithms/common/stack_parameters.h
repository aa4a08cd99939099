#pragma once

#include "algorithms/common/algorithm.h"
#include "core/data/stack.h"

namespace aerofuse {

/// A parameter that takes several stacks, as raster layers or as plain paths.
void declareStacks(Algorithm& algorithm, const QString& name, const QString& title, const QString& help,
                   int traits = Algorithm::plain);

/// Opens them in the order given. Throws where one is unreadable, has no CRS or no usable dates, or two share a name.
std::vector<StackPtr> readStacks(Run& run, const QString& name);

} // namespace aerofuse
