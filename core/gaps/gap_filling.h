#pragma once

#include "core/base/task.h"
#include "core/data/stack.h"
#include "core/stats/transform.h"

#include <functional>

namespace aerofuse {

/// Takes a band's means and SDs, row by row and in the stack's own unit.
using FilledBandSink = std::function<void(int band, const std::vector<double>& mean, const std::vector<double>& sd)>;

/// Fills every missing cell of the first `bands` bands with the GapModel. An observed cell keeps its value, and has an
/// SD of zero. `take` gets the bands in order, on the calling thread.
void fillGaps(const Stack& stack, int bands, std::optional<Transform> transform, const FilledBandSink& take,
              const Task& task);

} // namespace aerofuse
