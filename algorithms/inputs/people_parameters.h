#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/covariates/population.h"

namespace aerofuse {

/// Declares POPULATION, POPULATION_BAND, POPULATION_FIELD and POPULATION_UNIT, all optional.
void declarePeople(Algorithm& algorithm);

/// Returns null without POPULATION.
PopulationPtr readPeople(Run& run, const Task& task);

} // namespace aerofuse
