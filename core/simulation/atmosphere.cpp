#include "core/simulation/atmosphere.h"

#include "core/base/numbers.h"
#include "core/simulation/smooth_noise.h"

#include <algorithm>
#include <cmath>

namespace aerofuse::simulation {
namespace {

/// Each has a random stream of its own.
enum class Cause {
    level,
    mixing,
    heading,
    speed,
    airMass,
    rain,
    emissions,
    inventoryError,
    headingError,
    levelError,
    lastingBias,
    passingBias,
    humidity,
    hazeAloft,
    retrieval,
    cloudCover,
    cloudShape
};

Random streamOf(const Random& random, Cause cause) {
    return random.stream(static_cast<std::uint64_t>(cause));
}

struct Weather {
    double background = 0; ///< The region's typical level, in µg/m³.
    double mixing = 0;     ///< The depth of the mixed layer, relative to an average day's.
    double speed = 0;      ///< Of the wind, relative to an average day's.
    double heading = 0;

    /// The wind veers across a large region.
    Wind windAt(const Point& place) const { return {heading + (place.x + place.y) / 700, 45 * speed}; }
    /// Still, shallow air holds more of what is emitted.
    double trapping() const { return 1 / (mixing * std::sqrt(speed)); }
};

Weather weatherOn(const Random& random, int day) {
    const auto anomaly = [&](Cause cause) { return persistentNormal(streamOf(random, cause), day); };
    const double season = 0.15 * std::cos(2 * pi * day / 365.25);
    Weather weather;
    weather.mixing = std::exp(0.2 * anomaly(Cause::mixing));
    weather.speed = std::exp(0.3 * anomaly(Cause::speed));
    weather.heading = -0.6 + 1.2 * anomaly(Cause::heading);
    weather.background = 9 * std::exp(season + 0.25 * anomaly(Cause::level)) * std::sqrt(weather.trapping());
    return weather;
}

std::vector<double> backgroundOn(const Region& region, const Weather& weather, const Random& random, int day) {
    std::vector<double> cells = smoothNoise(region, 70, streamOf(random, Cause::airMass), day);
    const std::vector<double> rain = smoothNoise(region, 120, streamOf(random, Cause::rain).stream(day));
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const double washedOut = 0.55 * std::clamp(2 * (rain[cell] - 0.6), 0.0, 1.0);
        cells[cell] = weather.background * std::exp(0.22 * cells[cell]) * (1 - washedOut);
    }
    return cells;
}

std::vector<double> trueConcentrations(const Landscape& land, const Weather& weather, const Random& random, int day) {
    std::vector<double> cells = backgroundOn(land.region, weather, random, day);
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        cells[cell] *= std::exp((300 - land.elevation[cell]) / 2500);
    Random emissions = streamOf(random, Cause::emissions).stream(day);
    for (Emitter emitter : land.emitters) {
        emitter.strength *= weather.trapping() * std::exp(0.2 * emissions.normal());
        addPlume(cells, land.region, emitter, weather.windAt(emitter.position));
    }
    return cells;
}

/// The model knows no terrain and no daily emissions, and errs in its wind and its inventory.
std::vector<double> modelledConcentrations(const Landscape& land, Weather weather, const Random& random, int day) {
    const Region region = land.region.coarsened(modelCoarsening);
    weather.heading += 0.3 * persistentNormal(streamOf(random, Cause::headingError), day);
    weather.background *= 0.7 * std::exp(0.15 * persistentNormal(streamOf(random, Cause::levelError), day));
    std::vector<double> cells = backgroundOn(region, weather, random, day);

    Random inventory = streamOf(random, Cause::inventoryError);
    for (Emitter emitter : land.emitters) {
        const double smearedKm = std::hypot(emitter.radiusKm, region.cellKm / 2);
        emitter.strength *= weather.trapping() * emitter.radiusKm / smearedKm * std::exp(0.3 * inventory.normal());
        emitter.radiusKm = smearedKm;
        emitter.position = {emitter.position.x + 4 + 3 * inventory.normal(),
                            emitter.position.y - 3 + 3 * inventory.normal()};
        addPlume(cells, region, emitter, weather.windAt(emitter.position));
    }

    const std::vector<double> lasting = smoothNoise(region, 80, streamOf(random, Cause::lastingBias));
    const std::vector<double> passing = smoothNoise(region, 60, streamOf(random, Cause::passingBias), day);
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        cells[cell] *= std::exp(0.12 * lasting[cell] + 0.08 * passing[cell]);
    return cells;
}

/// A satellite sees the whole column: more under a deep mixed layer or in humid air, and haze aloft too.
std::vector<double> retrievedDepths(const Region& region, const std::vector<double>& truth, const Weather& weather,
                                    const Random& random, int day) {
    const double swelling = std::exp(0.25 * persistentNormal(streamOf(random, Cause::humidity), day));
    const double depthPerUnit = 0.016 * weather.mixing * swelling;
    const double clearBelow = 0.1 + 0.9 * persistentNormal(streamOf(random, Cause::cloudCover), day);
    const std::vector<double> cloud = raggedNoise(region, 45, streamOf(random, Cause::cloudShape).stream(day));
    const std::vector<double> aloft = smoothNoise(region, 110, streamOf(random, Cause::hazeAloft), day);
    Random noise = streamOf(random, Cause::retrieval).stream(day);

    std::vector<double> depths(truth.size(), missing);
    for (std::size_t cell = 0; cell < depths.size(); ++cell) {
        if (cloud[cell] < clearBelow) {
            const double depth = depthPerUnit * truth[cell] + 0.04 * std::exp(0.5 * aloft[cell]);
            depths[cell] = std::round(1000 * (depth + (0.01 + 0.06 * depth) * noise.normal())) / 1000;
        }
    }
    return depths;
}

} // namespace

Air simulateAir(const Landscape& land, const Random& random, int day) {
    const Weather weather = weatherOn(random, day);
    Air air;
    air.truth = trueConcentrations(land, weather, random, day);
    air.cmaq = modelledConcentrations(land, weather, random, day);
    air.aod = retrievedDepths(land.region, air.truth, weather, random, day);
    return air;
}

} // namespace aerofuse::simulation
