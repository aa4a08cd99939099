#pragma once

#include "core/geometry/vectors.h"
#include "core/shapes/region.h"

namespace aerofuse {

/// Cuts a boundary along the great circles midway between places.
class VoronoiCutter {
public:
    explicit VoronoiCutter(const Region& boundary);

    /// The part of the boundary that is nearer to `site` than to any of `others`.
    Region cellOf(const Place& site, const std::vector<Place>& others) const;

    /// Whether the cell of `site` borders that of `other` along more than a thousandth of their distance, and so not
    /// just at a corner.
    bool borders(const std::vector<Polygon>& cell, const Place& site, const Place& other) const;

private:
    /// An eighth of the globe, within which neither the antimeridian nor a pole can tear an outline.
    struct Octant {
        double west;
        double north; ///< 1, or −1 in the south.
        Region boundary;
    };
    Ring outlineIn(const Octant& octant, const Place& site, const std::vector<Place>& others) const;

    std::vector<Octant> octants_;
    double tolerance_; ///< By how many radians an outline may leave its great circle.
};

} // namespace aerofuse
