#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/data/date.h"
#include "core/geometry/lattice.h"

namespace aerofuse {

/// Declares TILE and BANDS, which cut a part out of maps whose cells and days are chosen and checked as a whole.
void declareMapPart(Algorithm& algorithm);

bool isMapPart(const Run& run);

/// The cells of TILE, or all where there is none.
Lattice tileOf(const Run& run, Lattice whole);

/// The days of BANDS, or all where there are none.
std::vector<Day> bandsOf(const Run& run, std::vector<Day> whole);

/// A parameter that holds as many whole numbers as `form` has entries, such as "first,count". The result is empty where
/// it is not declared or not given.
std::vector<int> readWholeNumbers(const Run& run, const QString& name, const QString& form);

} // namespace aerofuse
