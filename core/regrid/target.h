#pragma once

#include "core/base/task.h"
#include "core/data/stack.h"
#include "core/regrid/mask.h"

#include <optional>

namespace aerofuse {

/// The user's choice of output cells. Anything may be left empty.
struct TargetSettings {
    std::optional<Lattice> reference;
    ProjectionPtr crs;
    std::optional<Box> extent;
    ProjectionPtr extentCrs;        ///< Null for the target's own.
    std::optional<double> cellSize; ///< In the unit of the target's system.
    std::optional<Polygons> mask;
};

/// The cells to compute.
struct Target {
    Lattice lattice;
    Mask mask;
};

/// Completes the settings from the source whose cells are smallest on the ground, and logs the result. Throws an
/// InputError where they contradict each other, do not suffice, miss every source or give an absurd size.
Target chooseTarget(const TargetSettings& settings, const std::vector<StackPtr>& sources, const Task& task);

} // namespace aerofuse
