#pragma once

#include "core/shapes/paths.h"

/// How much of a piece lies in a window on a plane: 0 or 1 of a point, a share of a segment, or a ring's signed area.
namespace aerofuse {

/// The disc is centred on the origin.
double overlapWithDisc(const std::vector<Point>& piece, double radius);

/// The ring is convex and runs anticlockwise.
double overlapWithRing(const std::vector<Point>& piece, const Ring& convex);

} // namespace aerofuse
