#pragma once

#include "core/io/grids/day_plan.h"
#include "core/io/grids/grid_collection.h"
#include "core/io/raster/gdal_stack.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// Returns a stack without values, from which a target can take its default cells.
StackPtr emptyStackOn(const Lattice& lattice, const std::string& name);

/// Makes the days of a collection on the target's cells, and writes them as a stack.
void writeImportedStack(const GridCollection& grids, const DayRequest& days, const Target& target, const QString& path,
                        const Task& task);

/// Logs how many values the quality flags have rejected.
void reportQuality(const QualityTally& tally, const Task& task);

/// Whether it is a NetCDF, HDF or GRIB file, or a variable of one.
bool isMultidimensional(const RasterSource& source);

/// Opens a stack, or imports a NetCDF, HDF or GRIB file with the default settings. Such a file is refused unless its
/// variable is obvious or named, as in NETCDF:"file":variable.
StackPtr openOrImportStack(const RasterSource& source, const Task& task);

/// Returns the cells of a raster, or of a NetCDF, HDF or GRIB file that is not a swath.
Lattice openAnyLattice(const RasterSource& source);

} // namespace aerofuse
