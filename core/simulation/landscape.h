#pragma once

#include "core/simulation/plume.h"
#include "core/stats/random.h"

#include <string>
#include <vector>

namespace aerofuse::simulation {

struct Zone {
    std::string name;
    std::vector<Point> corners;
};

/// What does not change from day to day. Grids are row by row.
struct Landscape {
    Region region;
    std::vector<double> elevation;  ///< Metres.
    std::vector<double> population; ///< Residents per cell.
    std::vector<Emitter> emitters;  ///< Cities and factories.
    std::vector<Zone> zones;        ///< They tile the region.
};

Landscape makeLandscape(const Region& region, const Random& random);

} // namespace aerofuse::simulation
