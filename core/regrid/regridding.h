#pragma once

#include "core/regrid/resampling.h"
#include "core/regrid/target.h"

namespace aerofuse {

/// The descriptions of a stack's bands, in the order of the bands.
std::vector<std::string> bandLabels(const Stack& stack);

/// Writes the cells of a window that the mask holds. The window is made of whole tiles.
void writeWindow(StackSink& sink, int band, const Window& window, const std::vector<double>& values, const Mask& mask);

/// Writes every band of a stack on the target's cells. A window's weights are computed once for all bands, and memory
/// grows with neither the area nor the bands. A sum warns where its first band loses part of its total.
void regridStack(const Stack& stack, const Target& target, Resampling resampling, StackSink& sink, const Task& task);

} // namespace aerofuse
