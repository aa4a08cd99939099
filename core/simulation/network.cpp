#include "core/simulation/network.h"

#include "core/base/numbers.h"

#include <algorithm>
#include <cmath>

namespace aerofuse::simulation {

std::vector<Monitor> placeMonitors(const Landscape& land, int count, const Random& random) {
    // A power below 1 leaves some monitors for the countryside.
    std::vector<double> cumulative;
    cumulative.reserve(land.population.size());
    double total = 0;
    for (const double residents : land.population)
        cumulative.push_back(total += std::pow(1 + residents, 0.7));

    const Region& region = land.region;
    const std::size_t digits = std::to_string(count).size();
    std::vector<Monitor> monitors(count);
    for (int index = 0; index < count; ++index) {
        Random draws = random.stream(index);
        Monitor& monitor = monitors[index];
        const std::string number = std::to_string(index + 1);
        monitor.name = "S" + std::string(digits - number.size(), '0') + number;
        const auto chosen = std::lower_bound(cumulative.begin(), cumulative.end(), total * draws.uniform());
        monitor.cell = static_cast<int>(chosen - cumulative.begin());
        const Point centre = region.centre(monitor.cell % region.columns, monitor.cell / region.columns);
        monitor.position = {centre.x + region.cellKm * draws.uniform(-0.45, 0.45),
                            centre.y + region.cellKm * draws.uniform(-0.45, 0.45)};
        monitor.interval = index % 3 == 2 ? 3 : 1;
    }
    return monitors;
}

std::vector<Reading> readMonitors(const std::vector<Monitor>& monitors, const std::vector<double>& truth,
                                  const Random& random, int day) {
    constexpr double lostShare = 0.03;
    Random draws = random.stream(day);
    std::vector<Reading> readings;
    for (int index = 0; index < sizeOf(monitors); ++index) {
        // None is lost on the first day, so that every monitor appears.
        if (day % monitors[index].interval != 0 || (day > 0 && draws.uniform() < lostShare))
            continue;
        const double level = truth[monitors[index].cell];
        const double value = level + std::hypot(0.7, 0.07 * level) * draws.normal();
        readings.push_back({index, std::round(10 * value) / 10});
    }
    return readings;
}

} // namespace aerofuse::simulation
