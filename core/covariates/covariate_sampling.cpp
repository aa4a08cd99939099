#include "core/covariates/covariate_sampling.h"

#include "core/base/text.h"
#include "core/geometry/footprint.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// Places that are measured together.
struct Spots {
    std::vector<Point> lonLats;
    std::vector<std::optional<Cell>> cells; ///< For a radius of 0.
};

/// By result, then by place.
std::vector<std::vector<double>> measureSpots(const CovariateRequest& request, const Spots& spots, const Target* target,
                                              const Task& task) {
    if (request.radiiKm.empty())
        return {request.covariate->distances(spots.lonLats)};
    std::vector<std::vector<double>> results;
    std::vector<double> radii = request.radiiKm;
    if (radii.front() == 0) {
        radii.erase(radii.begin());
        std::vector<Cell> cells;
        for (const std::optional<Cell>& cell : spots.cells) {
            if (cell)
                cells.push_back(*cell);
        }
        const std::vector<double> inCells = request.covariate->inCells(target->lattice, cells, task);
        auto next = inCells.begin();
        results.emplace_back();
        for (const std::optional<Cell>& cell : spots.cells)
            results.back().push_back(cell ? *next++ : missing);
    }
    if (radii.empty())
        return results;
    const std::vector<double> inDiscs = request.covariate->inDiscs(spots.lonLats, radii, task);
    for (std::size_t radius = 0; radius < radii.size(); ++radius) {
        results.emplace_back();
        for (std::size_t i = radius; i < inDiscs.size(); i += radii.size())
            results.back().push_back(inDiscs[i]);
    }
    return results;
}

/// Notes what would make a result useless in a fit.
struct ResultRange {
    std::size_t absent = 0;
    double lowest = infinity;
    double highest = -infinity;

    void include(double value) {
        absent += std::isnan(value) ? 1 : 0;
        lowest = std::fmin(lowest, value);
        highest = std::fmax(highest, value);
    }

    void report(const std::string& name, const std::string& noun, const Task& task) const {
        if (absent > 0)
            task.warning(text("'", name, "' is NULL at ", counted(absent, noun),
                              ", with no value of FEATURES in reach ",
                              "or, for radius 0, outside the grid. A model leaves them out."));
        if (lowest == 0 && highest == 0)
            task.warning(text("'", name, "' is 0 at every ", noun,
                              ", so a model cannot use it. If that is unexpected, ",
                              "check the radius, the selection, and the CRS and extent of FEATURES."));
    }
};

} // namespace

std::vector<Column> covariatesAtRows(const CovariateRequest& request, const Table& rows, const Target* target,
                                     const Task& task) {
    constexpr int sitesPerBatch = 32;
    const int batches = (sizeOf(rows.sites) + sitesPerBatch - 1) / sitesPerBatch;
    std::vector<std::vector<double>> bySite(request.names.size(), std::vector<double>(rows.sites.size()));
    task.forEach(batches, [&](int batch) {
        const int first = batch * sitesPerBatch;
        Spots spots;
        for (int site = first; site < std::min(first + sitesPerBatch, sizeOf(rows.sites)); ++site)
            spots.lonLats.push_back({rows.sites[site].position.lon, rows.sites[site].position.lat});
        if (target != nullptr)
            spots.cells = target->lattice.cellsAtLonLats(spots.lonLats);
        const std::vector<std::vector<double>> results = measureSpots(request, spots, target, task);
        for (std::size_t result = 0; result < results.size(); ++result)
            std::copy(results[result].begin(), results[result].end(), bySite[result].begin() + first);
        task.advance(1.0 / batches);
    });

    std::vector<Column> columns;
    for (std::size_t result = 0; result < bySite.size(); ++result) {
        ResultRange range;
        for (const double value : bySite[result])
            range.include(value);
        range.report(request.names[result], "site", task);
        columns.push_back({request.names[result], {}, true, {}, {}});
        for (const int site : rows.site)
            columns.back().numbers.push_back(bySite[result][site]);
    }
    return columns;
}

void writeCovariateGrids(const CovariateRequest& request, const Target& target, const std::vector<StackSink*>& sinks,
                         const Task& task) {
    constexpr int cellsPerBatch = 1024;
    const std::vector<Window> tiles = target.lattice.tiles(stackTileSide);
    std::vector<ResultRange> ranges(sinks.size());
    for (const Window& tile : tiles) {
        const std::vector<int> masked = target.mask.cellsIn(tile);
        std::vector<Point> centres = target.lattice.centres(tile);
        target.lattice.projection->toLonLat(centres);
        std::vector<std::vector<float>> values(sinks.size(),
                                               std::vector<float>(tile.size(), static_cast<float>(missing)));
        task.forEach((sizeOf(masked) + cellsPerBatch - 1) / cellsPerBatch, [&](int batch) {
            Spots spots;
            std::vector<int> indices;
            for (int i = batch * cellsPerBatch; i < std::min((batch + 1) * cellsPerBatch, sizeOf(masked)); ++i) {
                if (std::isnan(centres[masked[i]].x))
                    continue;
                indices.push_back(masked[i]);
                spots.lonLats.push_back(centres[masked[i]]);
                spots.cells.emplace_back(
                    Cell{tile.column + masked[i] % tile.columns, tile.row + masked[i] / tile.columns});
            }
            const std::vector<std::vector<double>> results = measureSpots(request, spots, &target, task);
            for (std::size_t result = 0; result < results.size(); ++result) {
                for (std::size_t i = 0; i < indices.size(); ++i)
                    values[result][indices[i]] = static_cast<float>(results[result][i]);
            }
        });
        for (std::size_t result = 0; result < sinks.size(); ++result) {
            for (const int cell : masked)
                ranges[result].include(values[result][cell]);
            sinks[result]->write(0, tile, values[result].data());
        }
        task.advance(1.0 / sizeOf(tiles));
    }
    for (std::size_t result = 0; result < sinks.size(); ++result)
        ranges[result].report(request.names[result], "cell", task);
}

} // namespace aerofuse
