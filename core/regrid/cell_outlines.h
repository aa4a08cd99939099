#pragma once

#include "core/geometry/footprint.h"
#include "core/geometry/ring.h"

namespace aerofuse {

/// A target cell as it lies on a source lattice, in that lattice's positions.
struct CellOutline {
    Point centre;
    /// Empty where the source's projection cannot show the cell in one piece.
    Ring ring;
    bool shown = true; ///< Whether that projection shows any of the outline.
};

/// The target's cells in a window, row by row. Edges that the change of system bends are followed in steps.
/// Cells are cut to `limits`, in the target's coordinates.
std::vector<CellOutline> cellOutlines(const Lattice& target, const Window& window, const Lattice& source,
                                      const Box& limits);

} // namespace aerofuse
