#pragma once

#include "core/data/stack.h"
#include "core/shapes/shapes.h"

namespace aerofuse {

enum class BufferStatistic { length, area, count, sum, mean, fraction, nearest };
inline constexpr std::array<const char*, 7> bufferStatisticNames{"length", "area",     "count",  "sum",
                                                                 "mean",   "fraction", "nearest"};

/// Beyond this, a disc's shapes cannot be measured on one plane to 0.5%.
inline constexpr double largestCovariateRadiusKm = 500;

/// A statistic of some features around any place, in metres or square metres. It is NaN where there is nothing to
/// average, and where a raster has no value. Safe to use from several threads; work on nearby places together.
class Covariate {
public:
    virtual ~Covariate() = default;
    /// By place, then by radius. The radii are above zero.
    virtual std::vector<double> inDiscs(const std::vector<Point>& lonLats, const std::vector<double>& radiiKm,
                                        const Task& task) const = 0;
    virtual std::vector<double> inCells(const Lattice& lattice, const std::vector<Cell>& cells,
                                        const Task& task) const = 0;
    /// For the statistic `nearest`, which has neither of the above.
    virtual std::vector<double> distances(const std::vector<Point>& lonLats) const = 0;
    /// How many results so far came from a disc or cell of which a raster gave values for only a part.
    virtual std::size_t partialResults() const { return 0; }
};
using CovariatePtr = std::shared_ptr<const Covariate>;

/// Throws an InputError that lists the statistics of this kind of shape, unless it is one of them.
void checkStatistic(BufferStatistic statistic, ShapeKind kind);

/// The shapes are in longitude and latitude.
CovariatePtr shapeCovariate(const Shapes& shapes, BufferStatistic statistic, const Task& task);

/// Closed ranges of a raster's values.
using Classes = std::vector<std::pair<double, double>>;

/// From the stack's first band. Without classes, `sum` and `mean` take every cell, and the others those that are not
/// zero. Throws an InputError for `length`.
CovariatePtr rasterCovariate(StackPtr raster, Classes classes, BufferStatistic statistic, const Task& task);

} // namespace aerofuse
