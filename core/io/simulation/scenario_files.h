#pragma once

#include "core/simulation/scenario.h"

#include <QString>

namespace aerofuse {

struct ScenarioPaths {
    QString monitors;
    QString cmaq;
    QString aod;
    QString elevation;
    QString population;
    QString zones;
    QString truth;
};

/// Runs the scenario day by day into new GeoTIFFs and GeoPackages.
void writeScenario(const simulation::Scenario& scenario, const ScenarioPaths& paths, const Task& task);

} // namespace aerofuse
