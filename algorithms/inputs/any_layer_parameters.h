#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/data/stack.h"

namespace aerofuse {

/// Declares a parameter that takes a vector layer or a raster, and a second one for the raster's band.
void declareVectorOrRaster(Algorithm& algorithm, const QString& name, const QString& bandName, const QString& title,
                           const QString& help, int traits = Algorithm::plain);

/// A stack whose first band is the chosen one, whatever its date. Returns null if the parameter holds no raster.
StackPtr readRasterBand(Run& run, const QString& name, const QString& bandName);

} // namespace aerofuse
