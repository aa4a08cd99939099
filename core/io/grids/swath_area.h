#pragma once

#include "core/base/task.h"
#include "core/io/grids/field.h"

namespace aerofuse {

/// A lattice of longitude and latitude around some swaths. Its cells are as large as their pixels, and its edges are
/// multiples of `snap` degrees. Throws an InputError if no pixel has a position.
Lattice swathArea(const std::vector<Granule>& swaths, const ProjectionPtr& lonLat, double snap, const Task& task);

} // namespace aerofuse
