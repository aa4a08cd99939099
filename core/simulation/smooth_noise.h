#pragma once

#include "core/simulation/region.h"
#include "core/stats/random.h"

#include <vector>

namespace aerofuse::simulation {

/// A standard normal number that persists for a few days. Any day can be drawn without those before it.
double persistentNormal(const Random& random, int day);

/// A surface with mean 0 and variance 1 whose features are about `scaleKm` wide, row by row. It persists for a few
/// days, and is the same surface on any cells.
std::vector<double> smoothNoise(const Region& region, double scaleKm, const Random& random, int day = 0);

/// As smoothNoise, with finer detail added, as terrain and clouds have.
std::vector<double> raggedNoise(const Region& region, double scaleKm, const Random& random);

} // namespace aerofuse::simulation
