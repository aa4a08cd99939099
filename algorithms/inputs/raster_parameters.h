#pragma once

#include "algorithms/framework/run.h"
#include "core/io/raster/gdal_stack.h"

namespace aerofuse {

/// The files behind a parameter's layers, layer ids or names, paths, and folders of GeoTIFFs. No output may replace
/// them.
std::vector<RasterSource> readRasterSources(Run& run, const QString& name);

} // namespace aerofuse
