#pragma once

#include "core/data/stack.h"
#include "core/shapes/region.h"
#include "core/shapes/shapes.h"

namespace aerofuse {

enum class PopulationUnit {
    count,  ///< People per cell or polygon.
    density ///< People per km² of ground.
};

/// People, spread evenly over each cell or polygon of their source, and counted by exact overlap. A missing or negative
/// number is nobody. For one thread at a time.
class Population {
public:
    virtual ~Population() = default;
    /// NaN for a region that lies wholly outside the raster or the polygons.
    virtual double inside(const Region& region, const Task& task) const = 0;
    /// For each cell of a window, row by row; 0 where there is nobody or no source.
    virtual std::vector<double> inCells(const Lattice& lattice, const Window& window, const Task& task) const = 0;
};
using PopulationPtr = std::shared_ptr<const Population>;

/// From the stack's first band.
PopulationPtr rasterPopulation(StackPtr raster, PopulationUnit unit);

/// From the values of polygons in longitude and latitude. Where they overlap, their people add up.
PopulationPtr polygonPopulation(Shapes polygons, PopulationUnit unit, const Task& task);

} // namespace aerofuse
