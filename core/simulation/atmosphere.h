#pragma once

#include "core/simulation/landscape.h"

#include <vector>

namespace aerofuse::simulation {

/// The chemical model's cells are this many times as wide as the truth's.
inline constexpr int modelCoarsening = 3;

/// One day's grids, row by row.
struct Air {
    std::vector<double> truth; ///< µg/m³: plumes over a regional background that thins with elevation.
    std::vector<double> cmaq;  ///< µg/m³ on the coarser cells: biased and smoothed, with misplaced plumes.
    std::vector<double> aod;   ///< Optical depth, whose relation to the truth varies by day. NaN under cloud.
};

/// Depends on its arguments alone, so days may be simulated in any order. `day` counts from 0.
Air simulateAir(const Landscape& land, const Random& random, int day);

} // namespace aerofuse::simulation
