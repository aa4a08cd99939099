#pragma once

#include "core/geometry/lattice.h"

#include <cstddef>

namespace aerofuse::simulation {

/// Square cells on a plane whose x runs east and y south, in kilometres from the simulated region's north-west corner.
struct Region {
    int columns = 0;
    int rows = 0;
    double cellKm = 0;

    std::size_t cellCount() const { return static_cast<std::size_t>(columns) * rows; }
    double widthKm() const { return columns * cellKm; }
    double heightKm() const { return rows * cellKm; }
    Point centre(int column, int row) const { return {(column + 0.5) * cellKm, (row + 0.5) * cellKm}; }

    /// Cells `factor` times as wide, from the same corner, that cover all of these.
    Region coarsened(int factor) const {
        return {(columns + factor - 1) / factor, (rows + factor - 1) / factor, cellKm * factor};
    }
};

} // namespace aerofuse::simulation
