#pragma once

#include "core/base/task.h"
#include "core/shapes/paths.h"

namespace aerofuse {

enum class ShapeKind { point, line, polygon };

/// A single point, line or polygon of a feature.
struct ShapePart {
    int feature = 0;
    std::vector<Path> paths; ///< One, followed for a polygon by its holes. Each has a vertex; a polygon's are closed.
};

/// The features of a vector layer.
struct Shapes {
    ShapeKind kind = ShapeKind::point;
    std::vector<ShapePart> parts;
    std::vector<double> values; ///< One per feature; NaN where it has none.
};

/// Converts to longitude and latitude, with enough vertices to follow edges that are straight in the layer's own
/// system. Each path stays in one piece, so its longitudes may run past ±180. Throws an InputError, which names the
/// layer as `owner`, for coordinates that are not on the Earth.
void convertToLonLat(Shapes& shapes, const Projection& projection, const std::string& owner, const Task& task);

} // namespace aerofuse
