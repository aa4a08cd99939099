#pragma once

#include "core/shapes/region.h"
#include "core/shapes/shapes.h"
#include "core/shapes/spatial_index.h"

namespace aerofuse {

/// A point, a segment, or a small ring. A hole is a ring that runs clockwise, and so has a negative area.
struct Piece {
    int feature;
    int firstVertex;
    int vertexCount;
    double km; ///< A segment's length.
};

/// Shapes cut up so that a disc meets few vertices. Edges are chords.
struct Pieces {
    std::vector<Piece> pieces;
    std::vector<Place> vertices;
    std::vector<double> sizes; ///< By feature: its number of points, length in km, or area in km².

    /// One for each piece, around its ground.
    std::vector<PlacePair> boxes() const;
};

/// Of points or lines.
Pieces piecesOf(const Shapes& shapes, const Task& task);
/// With a feature for each region.
Pieces piecesOf(const std::vector<Region>& regions, const Task& task);

/// The points, the lines or the polygons' outlines.
std::vector<PlacePair> segmentsOf(const Shapes& shapes, const Task& task);

} // namespace aerofuse
