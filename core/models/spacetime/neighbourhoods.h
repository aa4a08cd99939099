#pragma once

#include "core/models/spacetime/observations.h"

namespace aerofuse::spacetime {

/// A compact group of stations, its *core*, with the stations around it that say most about it. Within one
/// neighbourhood the model is computed exactly.
struct Neighbourhood {
    std::vector<int> stations; ///< The core first.
    int coreCount = 0;
    Matrix distances;          ///< Among `stations`.
    std::vector<int> rows;     ///< By day, then by the core that they belong to.
    std::vector<int> position; ///< For each of `rows`, its station's index in `stations`.
};

struct NeighbourhoodSize {
    int core;
    int total;
};

/// The cores divide the stations. A network that fits in one neighbourhood gets just one.
std::vector<Neighbourhood> neighbourhoodsOf(const Observations& observations, NeighbourhoodSize size, const Task& task);

/// Shares places out among neighbourhoods. A place belongs to that of its nearest station, and near a border also to
/// the next, so that maps have no seams.
class Territories {
public:
    Territories(const Observations& observations, const std::vector<Neighbourhood>& neighbourhoods);

    struct Claim {
        std::vector<int> places;
        std::vector<double> weights;
    };
    /// By neighbourhood. Each place's weights sum to one.
    std::map<int, Claim> claims(const std::vector<Place>& places) const;

private:
    struct Core {
        std::vector<Place> places;
        double radius = 0; ///< Around the first place.
    };
    std::vector<Core> cores_;
};

} // namespace aerofuse::spacetime
