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
    bool fromChains = true; ///< False for independent draws, whose R-hat and ESS cannot be bad and so say nothing.
};

/// Every parameter of a model and of its members, with central intervals at `level`.
std::vector<ParameterSummary> describeModel(const Model& model, double level, const Task& task);

} // namespace aerofuse
