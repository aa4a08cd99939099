#pragma once

#include "core/model/model.h"

namespace aerofuse {

struct ParameterSummary {
    std::string name; ///< A member's parameters are prefixed with its name, as in "cmaq/sigma2".
    double mean = missing;
    double sd = missing;
    double lower = missing;
    double upper = missing;
    double mcse = missing;
    double ess = missing;
    double rhat = missing;
};

/// Every parameter of a model and of its members, with central intervals at `level`.
std::vector<ParameterSummary> describeModel(const Model& model, double level, const Task& task);

/// NaN for a model that is not sampled.
struct Convergence {
    static constexpr double highestRhat = 1.1;
    static constexpr double lowestEss = 100;

    double maxRhat = missing;
    double minEss = missing;

    bool converged() const { return !(maxRhat > highestRhat || minEss < lowestEss); }
};

/// Logs the worst figures, and warns with a remedy where the fit has not converged.
Convergence reportConvergence(const std::vector<ParameterSummary>& parameters, const Task& task);
Convergence checkConvergence(const Model& model, const Task& task);

} // namespace aerofuse
