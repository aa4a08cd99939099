#include "core/base/errors.h"
#include "core/covariates/raster_sums.h"
#include "core/shapes/ground.h"
#include "core/shapes/spatial_index.h"

#include <algorithm>
#include <atomic>

namespace aerofuse {
namespace {

/// The edges between the cells in the classes and all others.
std::vector<PlacePair> classBorders(const Stack& raster, const Classes& classes, const Task& task) {
    constexpr std::size_t mostSegments = 10'000'000;
    const Lattice& lattice = raster.lattice();
    const int steps = static_cast<int>(std::clamp(std::ceil(groundCellKm(lattice) / 2), 1.0, 64.0));
    std::vector<PlacePair> segments;
    std::vector<double> values(lattice.columns);
    std::vector<bool> above(lattice.columns + 1, false);
    for (int row = 0; row <= lattice.rows; ++row) {
        if (row < lattice.rows)
            raster.read(0, {0, row, lattice.columns, 1}, values.data());
        std::vector<Point> ends;
        const auto addEdge = [&](Point from, Point to) {
            for (int end = 1; end <= 2 * steps; ++end)
                ends.push_back(lattice.coordinatesAt(between(from, to, std::floor(end / 2.0) / steps)));
        };
        for (int column = 0; column <= lattice.columns; ++column) {
            const bool chosen = row < lattice.rows && column < lattice.columns && isInClasses(values[column], classes);
            const Point corner{1.0 * column, 1.0 * row};
            if (chosen != above[column])
                addEdge(corner, {corner.x + 1, corner.y});
            if (chosen != (column > 0 && above[column - 1]))
                addEdge(corner, {corner.x, corner.y + 1});
            above[column] = chosen;
        }
        lattice.projection->toLonLat(ends);
        for (std::size_t i = 0; i < ends.size(); i += 2) {
            if (!std::isnan(ends[i].x + ends[i + 1].x))
                segments.emplace_back(placeAt(ends[i]), placeAt(ends[i + 1]));
        }
        if (segments.size() > mostSegments)
            throw InputError("The chosen cells of FEATURES have too many edges to search for the nearest. Clip the "
                             "raster to the area of interest, or choose fewer CLASSES.");
        task.advance(1.0 / (lattice.rows + 1));
    }
    if (segments.empty())
        throw InputError("No cell of FEATURES is in CLASSES (by default, any value but 0), so there is no nearest one. "
                         "Check CLASSES against the raster's values.");
    return segments;
}

class RasterCovariate final : public Covariate {
public:
    RasterCovariate(StackPtr raster, Classes classes, BufferStatistic statistic, const Task& task)
        : raster_(std::move(raster)), classes_(std::move(classes)), statistic_(statistic), overlap_(raster_->lattice()),
          borders_(statistic == BufferStatistic::nearest ? classBorders(*raster_, classes_, task)
                                                         : std::vector<PlacePair>()) {}

    std::vector<double> inDiscs(const std::vector<Point>& lonLats, const std::vector<double>& radiiKm,
                                const Task& task) const override {
        constexpr int vertices = 64; // Its outline is within 0.08% of the radius from the circle.
        RasterSummer summer(*raster_, classes_);
        std::vector<double> results;
        for (const Point& lonLat : lonLats) {
            const GroundPlane plane(lonLat);
            for (const double radius : radiiKm)
                results.push_back(statisticIn(plane.disc(radius, vertices), summer, task));
        }
        return results;
    }

    std::vector<double> inCells(const Lattice& lattice, const std::vector<Cell>& cells,
                                const Task& task) const override {
        RasterSummer summer(*raster_, classes_);
        std::vector<double> results;
        for (const CellMesh& mesh : cellMeshes(lattice, cells))
            results.push_back(mesh.nodes.empty() ? missing : statisticIn(mesh.outline(), summer, task));
        return results;
    }

    std::vector<double> distances(const std::vector<Point>& lonLats) const override {
        const std::vector<Point> positions = overlap_.positionsOf(lonLats);
        RasterSummer summer(*raster_, classes_);
        const Task unwatched(1);
        std::vector<double> results;
        for (std::size_t i = 0; i < lonLats.size(); ++i) {
            RasterSums underfoot;
            if (const std::optional<Cell> cell = raster_->lattice().cellAt(positions[i]))
                summer.add({{*cell, 1, 1, 1}}, underfoot, unwatched);
            results.push_back(underfoot.rasterKm2 == 0 ? missing
                              : underfoot.cells > 0    ? 0
                                                       : 1000 * borders_.kmToNearest(placeAt(lonLats[i])));
        }
        return results;
    }

    std::size_t partialResults() const override { return partialResults_; }

private:
    double statisticIn(const Ring& lonLats, RasterSummer& summer, const Task& task) const {
        constexpr double sliver = 1e-4; // What rounded coordinates take from a neighbouring cell.
        task.checkCancelled();
        RasterSums sums;
        summer.add(overlap_.runsIn(lonLats), sums, task);
        const double coverage = sums.validKm2 / std::abs(groundAreaKm2(lonLats));
        if (!(coverage > sliver))
            return missing;
        partialResults_ += coverage < 0.99 ? 1 : 0;
        switch (statistic_) {
        case BufferStatistic::area:
            return 1e6 * sums.km2;
        case BufferStatistic::count:
            return sums.cells;
        case BufferStatistic::sum:
            return sums.values;
        case BufferStatistic::fraction:
            return sums.km2 / sums.validKm2;
        default:
            return sums.km2 > 0 ? sums.valuesByKm2 / sums.km2 : missing;
        }
    }

    StackPtr raster_;
    Classes classes_;
    BufferStatistic statistic_;
    LatticeOverlap overlap_;
    SegmentIndex borders_;
    mutable std::atomic<std::size_t> partialResults_{0};
};

} // namespace

CovariatePtr rasterCovariate(StackPtr raster, Classes classes, BufferStatistic statistic, const Task& task) {
    if (statistic == BufferStatistic::length)
        throw InputError("STATISTIC=length needs lines, but FEATURES is a raster. Choose area, count, sum, mean, "
                         "fraction or nearest.");
    constexpr double tiny = std::numeric_limits<double>::min();
    if (classes.empty() && (statistic == BufferStatistic::sum || statistic == BufferStatistic::mean))
        classes = {{-infinity, infinity}};
    else if (classes.empty())
        classes = {{-infinity, -tiny}, {tiny, infinity}};
    return std::make_shared<RasterCovariate>(std::move(raster), std::move(classes), statistic, task);
}

} // namespace aerofuse
