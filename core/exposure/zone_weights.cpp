#include "core/exposure/zone_weights.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse {

ZoneWeights::ZoneWeights(const std::vector<Region>& zones, Lattice lattice, PopulationPtr people, const Task& task)
    : regions_(zones), lattice_(std::move(lattice)), people_(std::move(people)) {
    constexpr double longestEdge = 0.02;
    const LatticeOverlap overlap(lattice_);
    for (const Region& region : zones) {
        Zone& zone = zones_.emplace_back();
        for (const Polygon& polygon : region.polygons()) {
            for (std::size_t ring = 0; ring < polygon.size(); ++ring) {
                const double sign = ring == 0 ? 1 : -1;
                for (const OverlapRun& run : overlap.runsIn(polygon[ring], longestEdge)) {
                    zone.runs.push_back({run.first, run.count, sign * run.share, sign * run.km2});
                    zone.cells += sign * run.share * run.count;
                    zone.km2OnLattice += sign * run.km2 * run.count;
                    zone.bounds.include(run.first);
                    zone.bounds.include({run.first.column + run.count - 1, run.first.row});
                }
            }
        }
        zone.km2 = region.areaKm2();
        zone.population = people_ ? people_->inside(region, task.part(0)) : missing;
        task.advance(1.0 / sizeOf(zones));
    }
    warnOfOddDensity(task);
}

void ZoneWeights::warnOfOddDensity(const Task& task) const {
    double people = 0;
    double km2 = 0;
    for (const Zone& zone : zones_) {
        people += std::isnan(zone.population) ? 0 : zone.population;
        km2 += std::isnan(zone.population) ? 0 : zone.km2;
    }
    // Few regions are emptier than Mongolia, and few large ones fuller than a city.
    const double density = people / km2;
    if (people > 0 && (density < 1.5 || density > (km2 > 2000 ? 8e3 : 1e5)))
        task.warning(text(
            "The zones hold ", std::llround(people), " people, or ", density, " per km². If that is not plausible, ",
            "check POPULATION_UNIT: densities read as counts, or counts as densities, give such totals."));
}

double ZoneWeights::typicalCells() const {
    std::vector<double> cells;
    for (const Zone& zone : zones_) {
        if (zone.cells > 0)
            cells.push_back(zone.cells);
    }
    return cells.empty() ? missing : quantileOf(cells, 0.5);
}

double ZoneWeights::wholeWeight(int zone) const {
    const Zone& own = zones_[zone];
    if (own.km2OnLattice > 0.995 * own.km2)
        return missing;
    return people_ ? own.population : own.km2;
}

std::vector<ZoneWeights::Entry> ZoneWeights::in(const Window& tile, const Task& task) const {
    std::vector<Entry> entries;
    std::vector<double> people;
    for (int index = 0; index < count(); ++index) {
        const Zone& zone = zones_[index];
        const Window shared = sharedWindow(tile, zone.bounds);
        const int left = shared.column;
        const int top = shared.row;
        if (shared.size() == 0 || (people_ && !(zone.population > 0)))
            continue;
        if (people_ && people.empty())
            people = people_->inCells(lattice_, tile, task.part(0));
        std::vector<OverlapRun> cells(shared.size());
        for (const OverlapRun& run : zone.runs) {
            const int end = run.first.row < top || run.first.row >= top + shared.rows
                                ? left
                                : std::min(run.first.column + run.count, left + shared.columns);
            for (Cell cell{std::max(run.first.column, left), run.first.row}; cell.column < end; ++cell.column) {
                OverlapRun& sum = cells[shared.indexOf(cell)];
                sum = {cell, 1, sum.share + run.share, sum.km2 + run.km2};
            }
        }
        for (const OverlapRun& cell : cells) {
            constexpr double roundingError = 1e-10;
            const double weight = cell.share < roundingError ? 0
                                  : people_                  ? cell.share * people[tile.indexOf(cell.first)]
                                                             : cell.km2;
            if (weight > 0)
                entries.push_back({index, cell.first, weight});
        }
    }
    return entries;
}

} // namespace aerofuse
