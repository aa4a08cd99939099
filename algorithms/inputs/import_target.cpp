#include "algorithms/inputs/import_target.h"

#include "algorithms/inputs/target_parameters.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/grids/mosaic.h"
#include "core/io/grids/swath_area.h"
#include "core/io/raster/gdal_projection.h"

namespace aerofuse {

Target readImportTarget(Run& run, const GridCollection& grids, const Task& task) {
    if (!grids.granules.front().layout.isSwath())
        return readTarget(run, {emptyStackOn(withUsualLongitudes(mosaicOf(grids.granules)), grids.name)});
    const double size = run.number("CELL_SIZE").value_or(0);
    if (!run.has("REFERENCE") && !run.has("CELL_SIZE"))
        throw InputError(
            text("'", grids.granules.front().layout.file, "' is a swath: its pixels lie on no regular grid. Give the ",
                 "cells to average them on: a REFERENCE raster, or a CELL_SIZE, in degrees unless you set CRS."));
    const bool inDegrees = size > 0 && size <= 90;
    const Lattice area = swathArea(grids.granules, projectionFrom("EPSG:4326"), inDegrees ? size : 1, task);
    Target target = readTarget(run, {emptyStackOn(area, grids.name)});
    if (groundCellKm(target.lattice) < 0.9 * groundCellKm(area))
        task.warning(text("The cells are smaller than the pixels, of about ", groundCellKm(area),
                          " km, so those that hold ", "no pixel's centre stay empty. Choose larger cells."));
    return target;
}

} // namespace aerofuse
