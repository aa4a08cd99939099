#pragma once

#include "core/geometry/footprint.h"
#include "core/geometry/ring.h"

#include <vector>

namespace aerofuse {

/// An outer ring and its holes.
using Polygon = std::vector<Ring>;

/// Polygons in one coordinate reference system. They may overlap.
struct Polygons {
    ProjectionPtr projection;
    std::vector<Polygon> parts;

    /// Every vertex, and enough points between them to follow the edges into another system.
    std::vector<Point> outlinePoints() const;
};

/// The cells of a lattice whose centres lie in any of some polygons.
class Mask {
public:
    /// Holds every cell.
    Mask() = default;
    /// Throws an InputError if the lattice's system cannot show the polygons.
    Mask(const Polygons& polygons, const Lattice& lattice);

    /// For the same area in cells that are this many times smaller.
    void scale(int factor);

    /// Their indices in the window, ascending.
    std::vector<int> cellsIn(const Window& window) const;

private:
    struct Part {
        Polygon rings; ///< In positions.
        Box box;
    };
    bool holdsAll_ = true;
    std::vector<Part> parts_;
    std::vector<Point> shifts_;
};

} // namespace aerofuse
