#pragma once

#include "core/shapes/region.h"
#include "core/shapes/shapes.h"
#include "core/shapes/spatial_index.h"

/// Work on many regions at once. Shapes here are polygons in longitude and latitude.
namespace aerofuse {

/// One for each feature.
std::vector<Region> featureRegions(const Shapes& shapes, const Task& task);

/// The same ground, in regions that do not overlap.
std::vector<Region> dissolved(const std::vector<Region>& regions, const Task& task);

/// All the ground that the shapes cover.
Region coveredRegion(const Shapes& shapes, const Task& task);

/// Finds the regions that may meet another.
class RegionIndex {
public:
    explicit RegionIndex(const std::vector<Region>& regions);
    /// Ascending.
    std::vector<int> nearby(const Region& region) const;

private:
    BoxIndex boxes_;
};

} // namespace aerofuse
