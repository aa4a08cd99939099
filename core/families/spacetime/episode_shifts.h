#pragma once

#include "core/families/spacetime/filter.h"

#include <map>

namespace aerofuse::spacetime {

/// For each day with rows in an episode, what they add to that day's changing elements. Their `errors`, by entry, are
/// kriged within the day, beside errors of zero for the other rows, which the smoother has used already.
/// `fixedRoot` is a root of the fixed effects' covariance: what is still unknown of a slope is left to that day's.
std::map<Day, Vector> episodeShifts(const StateSpace& space, const Vector& errors, const Matrix& fixedRoot);

} // namespace aerofuse::spacetime
