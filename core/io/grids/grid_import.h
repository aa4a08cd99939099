#pragma once

#include "core/io/grids/day_plan.h"
#include "core/io/grids/grid_collection.h"
#include "core/io/raster/gdal_stack.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// A stack without values, which lends a target its default cells.
StackPtr emptyStackOn(const Lattice& lattice, const std::string& name);

/// Makes the days of a collection on the target's cells, and writes them as a stack.
void writeImportedStack(const GridCollection& grids, const DayRequest& days, const Target& target, const QString& path,
                        const Task& task);

/// Logs how many values the quality flags have rejected.
void reportQuality(const QualityTally& tally, const Task& task);

/// Whether it is a NetCDF, HDF or GRIB file, or a variable of one.
bool isNativeSource(const RasterSource& source);

/// A stack, or a NetCDF, HDF or GRIB file imported with the default settings. That is refused unless its variable is
/// obvious or named, as in NETCDF:"file":variable.
StackPtr openStackOrNative(const RasterSource& source, const Task& task);

/// The cells of any raster or gridded native file.
Lattice openLatticeOrNative(const RasterSource& source);

} // namespace aerofuse
