#pragma once

#include "core/model/description.h"

namespace aerofuse {

/// Whether a fit worked, judged by the checks that suit the way in which each part's posterior was obtained.
struct Convergence {
    static constexpr double highestRhat = 1.1;
    static constexpr double lowestEss = 100;

    double maxRhat = missing; ///< Over all draws, be they chains or not. NaN for a model without draws.
    double minEss = missing;
    bool converged = true;
    std::string figuresOfChains{};        ///< The worst of both among the parameters that come from chains, in words.
    std::vector<std::string> sentences{}; ///< As they were logged.
};

/// Logs the worst figures of the parameters that come from chains, and warns with a remedy where they are too bad.
Convergence reportConvergence(const std::vector<ParameterSummary>& parameters, const Task& task);
/// The same, and the checks of each part that stands on Laplace's approximation. `parameters` are the model's.
Convergence reportConvergence(const Model& model, const std::vector<ParameterSummary>& parameters, const Task& task);

/// The verdict alone, which is quicker.
bool hasConverged(const Model& model, const Task& task);

} // namespace aerofuse
