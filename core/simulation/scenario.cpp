#include "core/simulation/scenario.h"

#include "core/base/numbers.h"

#include <algorithm>

namespace aerofuse::simulation {
namespace {

enum ScenarioStream { landStream, sitingStream, airStream, readingStream };

/// Cells of 4 km, or smaller where the region would outgrow a continent.
Region regionFor(const ScenarioOptions& options) {
    Region region{options.columns, options.rows, 4};
    while (std::max(region.widthKm(), region.heightKm()) > 4000)
        region.cellKm /= 2;
    return region;
}

} // namespace

Scenario::Scenario(const ScenarioOptions& options)
    : dayCount_(options.days), random_(options.seed),
      land_(makeLandscape(regionFor(options), random_.stream(landStream))),
      monitors_(placeMonitors(land_, options.sites, random_.stream(sitingStream))) {}

DayRange Scenario::days() const {
    const Day first = *dayOf({2020, 6, 1});
    return {first, first + dayCount_ - 1};
}

Point Scenario::mapped(const Point& position) const {
    constexpr Point middle{0, 1'800'000}; // In Kansas.
    return {middle.x + 1000 * (position.x - land_.region.widthKm() / 2),
            middle.y - 1000 * (position.y - land_.region.heightKm() / 2)};
}

Lattice Scenario::lattice(std::shared_ptr<const Projection> projection, int coarsening) const {
    const Region region = land_.region.coarsened(coarsening);
    const Point corner = mapped({0, 0});
    const double metres = 1000 * region.cellKm;
    return {std::move(projection), {corner.x, metres, 0, corner.y, 0, -metres}, region.columns, region.rows};
}

void Scenario::simulate(const Task& task, const std::function<void(const SimulatedDay&)>& take) const {
    constexpr int mostCellsAtOnce = 8'000'000;
    const int batchSize = std::clamp(mostCellsAtOnce / sizeOf(land_.elevation), 1, task.threads());
    for (int first = 0; first < dayCount_; first += batchSize) {
        std::vector<SimulatedDay> batch(std::min(batchSize, dayCount_ - first));
        task.forEach(sizeOf(batch), [&](int offset) {
            SimulatedDay& day = batch[offset];
            day.index = first + offset;
            day.air = simulateAir(land_, random_.stream(airStream), day.index);
            day.readings = readMonitors(monitors_, day.air.truth, random_.stream(readingStream), day.index);
        });
        for (const SimulatedDay& day : batch) {
            take(day);
            task.advance(1.0 / dayCount_);
        }
    }
}

} // namespace aerofuse::simulation
