#pragma once

#include "core/covariates/covariate.h"
#include "core/covariates/lattice_overlap.h"

#include <map>

namespace aerofuse {

bool isInClasses(double value, const Classes& classes);

/// Over the parts of a raster's cells that lie in a shape.
struct RasterSums {
    double cells = 0; ///< These four are of the cells in the classes.
    double values = 0;
    double km2 = 0;
    double valuesByKm2 = 0;
    double validKm2 = 0;  ///< Of the cells that have a value.
    double rasterKm2 = 0; ///< Of all cells.
};

/// Reads a raster's first band in blocks, and keeps the latest. For one thread.
class RasterSummer {
public:
    /// Both must outlive it.
    RasterSummer(const Stack& raster, const Classes& classes) : raster_(raster), classes_(classes) {}

    /// With a sign of −1, takes them away, as for a hole.
    void add(const std::vector<OverlapRun>& runs, RasterSums& sums, const Task& task, double sign = 1);

private:
    struct Block {
        Window window;
        std::vector<double> values; ///< 0 outside the classes.
        std::vector<char> valid;
        std::vector<char> chosen;
    };
    const Block& blockAt(Cell cell, const Task& task);

    const Stack& raster_;
    const Classes& classes_;
    std::map<std::pair<int, int>, Block> blocks_;
};

} // namespace aerofuse
