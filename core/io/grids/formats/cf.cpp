#include "core/io/grids/cf_file.h"

namespace aerofuse {

// CAMS, ERA5, MERRA-2, GEOS-CF, GOES ABI, and the swaths of MODIS and VIIRS.
AEROFUSE_GRID_FORMAT(CfFile, general)

} // namespace aerofuse
