#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/covariates/covariate_sampling.h"

namespace aerofuse {

/// Declares FEATURES, BAND, STATISTIC, RADII, FIELD, EXPRESSION, CLASSES and NAME.
void declareCovariate(Algorithm& algorithm);

struct NamedCovariate {
    CovariateRequest request;
    std::string unit; ///< Empty where there is none, or it is unknown.
};

/// Reads and indexes the features. Throws an InputError for settings that do not fit them.
NamedCovariate readCovariate(Run& run, const Task& task);

} // namespace aerofuse
