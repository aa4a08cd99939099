#pragma once

#include "core/geometry/lattice.h"

#include <string>

namespace aerofuse {

/// Makes a projection from WKT, a PROJ string or a code such as EPSG:4326. Whatever axis order the system declares, x
/// is the easting or longitude. Throws an InputError for a system that is unknown or not tied to the Earth; `owner`
/// says there whose it is, such as "'cmaq.tif'".
ProjectionPtr projectionFrom(const std::string& definition, const std::string& owner = "the data");

} // namespace aerofuse
