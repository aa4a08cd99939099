#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/covariates/population.h"

namespace aerofuse {

/// POPULATION, POPULATION_BAND, POPULATION_FIELD and POPULATION_UNIT, all optional.
void declarePeople(Algorithm& algorithm);

/// Null without POPULATION.
PopulationPtr readPeople(Run& run, const Task& task);

} // namespace aerofuse
