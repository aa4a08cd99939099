#pragma once

#include "core/covariates/population.h"
#include "core/data/table.h"

namespace aerofuse {

/// The ground that is nearer to one place than to any other.
struct VoronoiCell {
    Region region;
    double km2 = 0;
    double population = missing;
    std::vector<int> neighbours; ///< The distinct places whose cells border it.
};

struct VoronoiArea {
    std::string site; ///< Sites that share a place are joined with "+".
    Day day = 0;
    std::vector<std::string> neighbours;
    std::shared_ptr<const VoronoiCell> cell; ///< Shared by the days on which it is the same.
};

/// A box around the sites, with a margin of a tenth of its size and at least 0.1°.
Region regionAround(const std::vector<Site>& sites);

/// Divides the boundary among all sites or, by day, among those that have a reading; in a table with no readings,
/// a row counts as one. A site whose area lies outside the boundary is left out, with a warning. `population` may be
/// null.
std::vector<VoronoiArea> voronoiAreas(const Table& rows, bool perDay, const Region& boundary,
                                      const Population* population, const Task& task);

} // namespace aerofuse
