#include "core/model/description.h"

#include "core/base/text.h"
#include "core/mcmc/diagnostics.h"
#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse {
namespace {

ParameterSummary summarizeDraws(std::string name, const std::vector<double>& draws, int chains, double level) {
    return {std::move(name),
            meanOf(draws),
            std::sqrt(varianceOf(draws)),
            quantileOf(draws, (1 - level) / 2),
            quantileOf(draws, (1 + level) / 2),
            batchMeansMcse(draws, chains),
            bulkEss(draws, chains),
            splitRhat(draws, chains)};
}

} // namespace

std::vector<ParameterSummary> describeModel(const Model& model, double level, const Task& task) {
    const Posterior& posterior = model.posterior();
    std::vector<ParameterSummary> all;
    for (const Variable& variable : posterior.variables) {
        const std::size_t first = all.size();
        all.resize(first + variable.width());
        task.forEach(variable.width(), [&](int i) {
            all[first + i] = summarizeDraws(variable.elementName(i), variable.element(i), posterior.chains, level);
        });
    }
    const std::vector<ModelPtr> members = model.members();
    const std::vector<std::string> labels = labelsOf(members);
    for (int member = 0; member < sizeOf(members); ++member) {
        for (ParameterSummary& parameter : describeModel(*members[member], level, task)) {
            parameter.name = labels[member] + "/" + parameter.name;
            all.push_back(std::move(parameter));
        }
    }
    return all;
}

Convergence reportConvergence(const std::vector<ParameterSummary>& parameters, const Task& task) {
    if (parameters.empty())
        return {};
    // A parameter that never moved has no R-hat or ESS, and is the worst case of all.
    Convergence worst{0, infinity};
    std::string worstRhat;
    std::string worstEss;
    for (const ParameterSummary& parameter : parameters) {
        const bool stuck = std::isnan(parameter.ess);
        if (parameter.rhat > worst.maxRhat) {
            worst.maxRhat = parameter.rhat;
            worstRhat = parameter.name;
        }
        if (stuck || parameter.ess < worst.minEss) {
            worst.minEss = stuck ? 0 : parameter.ess;
            worstEss = parameter.name;
        }
    }
    const std::string figures = text("the largest R-hat is ", worst.maxRhat, " (", worstRhat, ") and the smallest ",
                                     "effective sample size is ", std::lround(worst.minEss), " (", worstEss, ")");
    if (worst.converged()) {
        task.info(text("The chains agree: ", figures, "."));
        return worst;
    }
    const long factor = std::lround(std::clamp(std::ceil(4 * Convergence::lowestEss / worst.minEss), 4.0, 50.0));
    task.warning(text("The sampler has not converged: ", figures, ", where R-hat should be at most ",
                      Convergence::highestRhat, " and the sample size at least ", Convergence::lowestEss,
                      ". Do not rely on this model yet. Fit it again ", "with WARMUP and DRAWS about ", factor,
                      " times as large; if that fails, use fewer covariates ", "or more sites and days."));
    return worst;
}

Convergence checkConvergence(const Model& model, const Task& task) {
    return reportConvergence(describeModel(model, 0.95, task), task);
}

} // namespace aerofuse
