#pragma once

#include "core/covariates/lattice_overlap.h"
#include "core/covariates/population.h"

namespace aerofuse {

/// How much each cell of a lattice counts in each of some zones: by the people in their overlap, or else by its area.
class ZoneWeights {
public:
    /// `people` may be null. Warns where their number suggests the wrong unit.
    ZoneWeights(const std::vector<Region>& zones, Lattice lattice, PopulationPtr people, const Task& task);

    int count() const { return static_cast<int>(zones_.size()); }
    /// NaN without people, or where their source does not reach the zone.
    double population(int zone) const { return zones_[zone].population; }
    /// The weight of the whole zone, where it reaches beyond the lattice; else NaN, as its cells add up to it.
    double wholeWeight(int zone) const;

    /// How many cells the median zone on the lattice spans.
    double typicalCells() const;
    /// The same zones and people on other cells.
    ZoneWeights on(Lattice lattice, const Task& task) const {
        return {regions_, std::move(lattice), people_, task.quiet()};
    }

    struct Entry {
        int zone;
        Cell cell;
        double weight;
    };
    /// Those above zero, by zone.
    std::vector<Entry> in(const Window& tile, const Task& task) const;

private:
    struct Zone {
        std::vector<OverlapRun> runs; ///< A hole's are negative.
        Window bounds;
        double cells = 0;
        double km2 = 0;
        double km2OnLattice = 0;
        double population = 0;
    };
    void warnOfOddDensity(const Task& task) const;

    std::vector<Region> regions_;
    Lattice lattice_;
    PopulationPtr people_;
    std::vector<Zone> zones_;
};

} // namespace aerofuse
