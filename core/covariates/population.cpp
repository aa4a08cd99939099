#include "core/covariates/population.h"

#include "core/covariates/raster_sums.h"
#include "core/shapes/ground.h"
#include "core/shapes/overlay.h"

#include <algorithm>
#include <utility>

namespace aerofuse {
namespace {

/// `ofRow` gives the people in each of some cells.
template <class OfRow>
std::vector<double> peopleByRow(const Window& window, const Task& task, const OfRow& ofRow) {
    std::vector<double> people(window.size());
    task.forEach(window.rows, [&](int row) {
        std::vector<Cell> cells(window.columns);
        for (int column = 0; column < window.columns; ++column)
            cells[column] = {window.column + column, window.row + row};
        const std::vector<double> found = ofRow(cells);
        std::transform(found.begin(), found.end(), &people[window.indexOf(cells.front())],
                       [](double number) { return std::fmax(number, 0.0); });
        task.advance(1.0 / window.rows);
    });
    return people;
}

class RasterPopulation final : public Population {
public:
    RasterPopulation(StackPtr raster, PopulationUnit unit)
        : raster_(std::move(raster)), overlap_(raster_->lattice()),
          people_(unit == PopulationUnit::count ? &RasterSums::values : &RasterSums::valuesByKm2) {}

    double inside(const Region& region, const Task& task) const override {
        constexpr double longestEdge = 0.02;
        RasterSummer summer(*raster_, notNegative_);
        RasterSums sums;
        for (const Polygon& polygon : region.polygons()) {
            for (std::size_t ring = 0; ring < polygon.size(); ++ring)
                summer.add(overlap_.runsIn(polygon[ring], longestEdge), sums, task, ring == 0 ? 1 : -1);
        }
        if (sums.rasterKm2 > 0 && sums.rasterKm2 < 0.99 * region.areaKm2() && !std::exchange(warnedOfEdge_, true))
            task.warning("Some areas reach beyond the POPULATION raster, and count nobody there. If people live there, "
                         "give a raster that covers them.");
        return sums.rasterKm2 > 0 ? std::max(sums.*people_, 0.0) : missing;
    }

    std::vector<double> inCells(const Lattice& lattice, const Window& window, const Task& task) const override {
        return peopleByRow(window, task, [&](const std::vector<Cell>& cells) {
            RasterSummer summer(*raster_, notNegative_);
            std::vector<double> people;
            for (const CellMesh& mesh : cellMeshes(lattice, cells)) {
                RasterSums sums;
                if (!mesh.nodes.empty())
                    summer.add(overlap_.runsIn(mesh.outline()), sums, task);
                people.push_back(sums.*people_);
            }
            return people;
        });
    }

private:
    StackPtr raster_;
    LatticeOverlap overlap_;
    double RasterSums::*people_;
    Classes notNegative_{{0, infinity}};
    mutable bool warnedOfEdge_ = false;
};

class PolygonPopulation final : public Population {
public:
    PolygonPopulation(Shapes polygons, PopulationUnit unit, const Task& task)
        : polygons_(std::move(polygons)), regions_(featureRegions(polygons_, task)), index_(regions_) {
        for (std::size_t feature = 0; feature < regions_.size(); ++feature) {
            const double km2 = regions_[feature].areaKm2();
            double& people = polygons_.values[feature];
            people = std::fmax(people, 0.0) * (unit == PopulationUnit::density ? km2 : 1);
            densities_.push_back(km2 > 0 ? people / km2 : 0);
            task.checkCancelled();
        }
    }

    double inside(const Region& region, const Task& task) const override {
        double people = 0;
        double covered = 0;
        for (const int feature : index_.nearby(region)) {
            const double km2 = regions_[feature].intersection(region).areaKm2();
            people += km2 * densities_[feature];
            covered += km2;
            task.checkCancelled();
        }
        return covered > 0 ? people : missing;
    }

    std::vector<double> inCells(const Lattice& lattice, const Window& window, const Task& task) const override {
        if (!sums_)
            sums_ = shapeCovariate(polygons_, BufferStatistic::sum, task.part(0));
        return peopleByRow(window, task,
                           [&](const std::vector<Cell>& cells) { return sums_->inCells(lattice, cells, task); });
    }

private:
    Shapes polygons_; ///< With counts for values.
    std::vector<Region> regions_;
    RegionIndex index_;
    std::vector<double> densities_;
    mutable CovariatePtr sums_; ///< Made on first use.
};

} // namespace

PopulationPtr rasterPopulation(StackPtr raster, PopulationUnit unit) {
    return std::make_shared<RasterPopulation>(std::move(raster), unit);
}

PopulationPtr polygonPopulation(Shapes polygons, PopulationUnit unit, const Task& task) {
    return std::make_shared<PolygonPopulation>(std::move(polygons), unit, task);
}

} // namespace aerofuse
