#pragma once

#include "core/base/task.h"
#include "core/data/date.h"
#include "core/simulation/atmosphere.h"
#include "core/simulation/network.h"

#include <functional>

namespace aerofuse::simulation {

/// Every count must be positive.
struct ScenarioOptions {
    int sites = 60;
    int days = 30;
    int columns = 60;
    int rows = 50;
    int seed = 1;
};

struct SimulatedDay {
    int index = 0;
    Air air;
    std::vector<Reading> readings;
};

/// An invented region with known PM2.5, and what monitors, a chemical model and a satellite would report of it.
class Scenario {
public:
    /// An equal-area system in metres: Albers for the contiguous United States.
    static constexpr const char* crs = "EPSG:5070";

    explicit Scenario(const ScenarioOptions& options);

    const Landscape& landscape() const { return land_; }
    const std::vector<Monitor>& monitors() const { return monitors_; }
    DayRange days() const;

    /// A position in the region, as coordinates in `crs`.
    Point mapped(const Point& position) const;
    /// The landscape's cells, or with `modelCoarsening` the chemical model's. `projection` must be that of `crs`.
    Lattice lattice(std::shared_ptr<const Projection> projection, int coarsening = 1) const;

    /// Passes the days to `take` in order, on the calling thread, and holds only a few at a time.
    void simulate(const Task& task, const std::function<void(const SimulatedDay&)>& take) const;

private:
    int dayCount_;
    Random random_;
    Landscape land_;
    std::vector<Monitor> monitors_;
};

} // namespace aerofuse::simulation
