#pragma once

#include "core/simulation/region.h"

#include <vector>

namespace aerofuse::simulation {

/// A city or a factory.
struct Emitter {
    Point position;
    double radiusKm = 0;
    double strength = 0; ///< What it adds at its own position on an average day, in µg/m³.
};

/// The day's mean wind at an emitter.
struct Wind {
    double heading = 0; ///< Where it blows to, in radians from x towards y.
    double reachKm = 0; ///< How far it carries a plume before 1/e is left.
};

/// Adds a Gaussian plume that widens, thins and decays downwind, and falls off with the emitter's radius upwind.
void addPlume(std::vector<double>& cells, const Region& region, const Emitter& emitter, const Wind& wind);

} // namespace aerofuse::simulation
