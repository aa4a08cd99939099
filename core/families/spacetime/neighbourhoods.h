#pragma once

#include "core/families/spacetime/observations.h"

namespace aerofuse::spacetime {

/// A patch with its rows. Within one neighbourhood the model is computed exactly.
struct Neighbourhood : Patch {
    std::vector<int> rows;     ///< By day, then by the core that they belong to.
    std::vector<int> position; ///< For each of `rows`, its station's index in `stations`.
};

using NeighbourhoodSize = PatchSize;

std::vector<Neighbourhood> neighbourhoodsOf(const Observations& observations, NeighbourhoodSize size, const Task& task);

} // namespace aerofuse::spacetime
