#pragma once

#include "algorithms/framework/run.h"
#include "core/io/tables/output_rows.h"
#include "core/shapes/shapes.h"

namespace aerofuse {

struct ShapeRequest {
    ShapeKind preferred = ShapeKind::polygon; ///< What to take from a layer that mixes kinds.
    std::string field{};                      ///< Gives the values; it must hold numbers.
    QString expression{};                     ///< Selects features.
    bool keepAttributes = false;
};

/// A row for each feature of some shapes.
struct FeatureAttributes {
    std::vector<OutputField> fields;
    std::vector<QVariantList> rows;
    std::vector<std::size_t> numbers{}; ///< Each row's place in the layer, counted from 1.
};

/// A layer's shapes in its own coordinates, without heights and with curves made straight. Empty geometries are passed
/// over.
struct LayerShapes {
    Shapes shapes;
    ProjectionPtr projection;
    std::string owner;              ///< The parameter, for messages.
    FeatureAttributes attributes{}; ///< Empty unless the request kept them.

    /// Converts the shapes to longitude and latitude, and moves them out.
    Shapes inLonLat(const Task& task) &&;
};

/// Reads a vector parameter; a plain table gives points. Throws an InputError where it has no CRS.
LayerShapes readShapeLayer(Run& run, const QString& parameter, const ShapeRequest& request);

/// The same, for a layer that must have a polygon.
LayerShapes readPolygonLayer(Run& run, const QString& parameter, const ShapeRequest& request = {});

} // namespace aerofuse
