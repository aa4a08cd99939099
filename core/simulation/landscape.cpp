#include "core/simulation/landscape.h"

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/simulation/smooth_noise.h"

#include <algorithm>
#include <cmath>

namespace aerofuse::simulation {
namespace {

constexpr double squareKmPerCity = 8000;
constexpr int zonesAcross = 4;
constexpr int zonesDown = 3;

Point inlandPoint(const Region& region, Random& random) {
    return {region.widthKm() * random.uniform(0.06, 0.94), region.heightKm() * random.uniform(0.06, 0.94)};
}

/// Adds a city whose density falls off exponentially from its centre.
void addResidents(std::vector<double>& population, const Region& region, const Emitter& city, double residents) {
    const double decayKm = 0.6 * city.radiusKm;
    const double peak = residents * square(region.cellKm) / (2 * pi * square(decayKm));
    for (int row = 0; row < region.rows; ++row) {
        if (std::abs(region.centre(0, row).y - city.position.y) > 12 * decayKm)
            continue;
        for (int column = 0; column < region.columns; ++column) {
            const Point centre = region.centre(column, row);
            const double km = std::sqrt(square(centre.x - city.position.x) + square(centre.y - city.position.y));
            if (km < 12 * decayKm)
                population[row * region.columns + column] += peak * std::exp(-km / decayKm);
        }
    }
}

/// A mesh of quadrilaterals whose corners are shaken, except off the region's edge.
std::vector<Zone> makeZones(const Region& region, Random random) {
    const auto shaken = [&](int index, int count) {
        return (index + (index == 0 || index == count ? 0 : random.uniform(-0.22, 0.22))) / count;
    };
    std::vector<std::vector<Point>> mesh(zonesDown + 1);
    for (int j = 0; j <= zonesDown; ++j) {
        for (int i = 0; i <= zonesAcross; ++i)
            mesh[j].push_back({region.widthKm() * shaken(i, zonesAcross), region.heightKm() * shaken(j, zonesDown)});
    }
    std::vector<Zone> zones;
    for (int j = 0; j < zonesDown; ++j) {
        for (int i = 0; i < zonesAcross; ++i)
            zones.push_back({text("ABC"[j], i + 1), {mesh[j][i], mesh[j + 1][i], mesh[j + 1][i + 1], mesh[j][i + 1]}});
    }
    return zones;
}

} // namespace

Landscape makeLandscape(const Region& region, const Random& random) {
    Landscape land;
    land.region = region;
    land.zones = makeZones(region, random.stream(0));

    land.elevation = raggedNoise(region, 55, random.stream(1));
    for (double& metres : land.elevation)
        metres = std::round(40 + 400 * std::log1p(std::exp(1.2 * metres)));

    land.population = raggedNoise(region, 30, random.stream(2));
    for (std::size_t cell = 0; cell < region.cellCount(); ++cell) {
        const double perSquareKm = 25 * std::exp(0.7 * land.population[cell] - land.elevation[cell] / 500);
        land.population[cell] = perSquareKm * square(region.cellKm);
    }

    Random draws = random.stream(3);
    const int cities = std::max(2, static_cast<int>(region.widthKm() * region.heightKm() / squareKmPerCity));
    for (int index = 0; index < cities; ++index) {
        // Sizes follow Zipf's law within each run of eight cities.
        const double millions = draws.uniform(1.2, 2) / (1 + index % 8);
        const Emitter city{inlandPoint(region, draws), 11 * std::pow(millions, 0.35), 9 * std::pow(millions, 0.35)};
        addResidents(land.population, region, city, 1e6 * millions);
        land.emitters.push_back(city);
        land.emitters.push_back({inlandPoint(region, draws), draws.uniform(3, 4.5), draws.uniform(5, 14)});
    }
    for (double& residents : land.population)
        residents = std::round(residents);
    return land;
}

} // namespace aerofuse::simulation
