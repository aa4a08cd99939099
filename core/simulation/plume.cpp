#include "core/simulation/plume.h"

#include "core/base/numbers.h"

#include <algorithm>
#include <cmath>

namespace aerofuse::simulation {
namespace {

/// Kilometres of width gained per kilometre travelled; large, because the wind swings during a day.
constexpr double plumeWidening = 0.15;
/// A plume ends where its exponent passes this, at under 1% of its peak.
constexpr double lastExponent = 5;

/// The cells along one axis that lie within `margin` of the stretch between two coordinates.
std::pair<int, int> cellsNear(double from, double to, double margin, double cellKm, int cells) {
    const auto cellAt = [&](double km) { return static_cast<int>(std::clamp(km / cellKm, 0.0, cells - 1.0)); };
    return {cellAt(std::min(from, to) - margin), cellAt(std::max(from, to) + margin)};
}

} // namespace

void addPlume(std::vector<double>& cells, const Region& region, const Emitter& emitter, const Wind& wind) {
    const Point& origin = emitter.position;
    const Point along{std::cos(wind.heading), std::sin(wind.heading)};
    const double length = lastExponent * wind.reachKm;
    const double margin = std::sqrt(2 * lastExponent) * (emitter.radiusKm + plumeWidening * length / 2);
    const auto columns = cellsNear(origin.x, origin.x + along.x * length, margin, region.cellKm, region.columns);
    const auto rows = cellsNear(origin.y, origin.y + along.y * length, margin, region.cellKm, region.rows);

    for (int row = rows.first; row <= rows.second; ++row) {
        for (int column = columns.first; column <= columns.second; ++column) {
            const Point centre = region.centre(column, row);
            const double downwind = (centre.x - origin.x) * along.x + (centre.y - origin.y) * along.y;
            const double crosswind = (centre.y - origin.y) * along.x - (centre.x - origin.x) * along.y;
            const double width = emitter.radiusKm + plumeWidening * std::max(downwind, 0.0);
            const double fading = downwind > 0 ? downwind / wind.reachKm : square(downwind / width) / 2;
            const double exponent = fading + square(crosswind / width) / 2;
            if (exponent < lastExponent)
                cells[row * region.columns + column] +=
                    emitter.strength * emitter.radiusKm / width * std::exp(-exponent);
        }
    }
}

} // namespace aerofuse::simulation
