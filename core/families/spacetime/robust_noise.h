#pragma once

#include "core/families/spacetime/filter.h"

namespace aerofuse::spacetime {

/// Noise variance to add to each of a neighbourhood's rows, where its station or the reading itself disagrees with all
/// other rows by more than the model expects. It is slightly negative for a station that is quieter than most.
/// `residuals` has one row.
Vector extraNoise(const StateSpace& space, const Matrix& residuals, const Task& task);

/// The same for one row, from its left-out error and that error's variance, and its station's extra noise.
double extraNoiseOfReading(double error, double variance, double ofStation, bool isReference);

} // namespace aerofuse::spacetime
