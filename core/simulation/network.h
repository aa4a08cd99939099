#pragma once

#include "core/simulation/landscape.h"

#include <string>
#include <vector>

namespace aerofuse::simulation {

struct Monitor {
    std::string name;
    Point position;
    int cell = 0;     ///< The one that holds it.
    int interval = 1; ///< Days between readings.
};

struct Reading {
    int monitor = 0;
    double value = 0; ///< µg/m³.
};

/// Monitors stand mostly where people live, and every third reports one day in three.
std::vector<Monitor> placeMonitors(const Landscape& land, int count, const Random& random);

/// The truth in each monitor's cell, with an instrument's noise. A few scheduled readings are lost.
std::vector<Reading> readMonitors(const std::vector<Monitor>& monitors, const std::vector<double>& truth,
                                  const Random& random, int day);

} // namespace aerofuse::simulation
