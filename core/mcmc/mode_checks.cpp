#include "core/mcmc/mode_checks.h"

#include <algorithm>
#include <climits>

namespace aerofuse {

void ModeChecks::store(Tree& tree) const {
    if (!known())
        return;
    // Attributes are kept finite.
    constexpr double huge = 1e9;
    tree.attributes["mode_steps"] = static_cast<double>(steps);
    tree.attributes["mode_distance"] = std::min(distance, huge);
    tree.attributes["mode_positive_definite"] = positiveDefinite ? 1.0 : 0.0;
    tree.attributes["importance_draws"] = static_cast<double>(importanceDraws);
    tree.attributes["importance_ess"] = importanceDraws > 0 ? importanceEss : 0;
    tree.attributes["importance_highest_rise"] = std::clamp(highestRise, -huge, huge);
}

ModeChecks ModeChecks::load(const Tree& tree) {
    ModeChecks checks;
    if (tree.attributes.count("mode_distance") == 0)
        return checks;
    checks.steps = tree.integer("mode_steps", 0, INT_MAX);
    checks.distance = tree.number("mode_distance");
    checks.positiveDefinite = tree.integer("mode_positive_definite", 0, 1) == 1;
    checks.importanceDraws = tree.integer("importance_draws", 0, INT_MAX);
    checks.importanceEss = tree.number("importance_ess");
    checks.highestRise = tree.number("importance_highest_rise");
    return checks;
}

} // namespace aerofuse
