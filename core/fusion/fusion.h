#pragma once

#include "core/data/stack.h"
#include "core/validation/validation.h"

namespace aerofuse {

/// The steps of the one-step fusion.

/// The names of its methods, the default first.
std::vector<std::string> fusionMethods();

struct FusionOptions {
    std::string method;
    std::optional<Transform> transform; ///< Empty is the method's own.
    SamplingOptions sampling;
    int folds = 10;
    double level = 0.95;
};

struct Matchups {
    TablePtr rows; ///< Cleaned, with a column for each stack.
    Terms terms;
    std::vector<StackPtr> stacks;
};

/// Readings outside the dates of every source are dropped, and the log counts them.
Matchups matchForFusion(Table monitors, const std::vector<StackPtr>& sources, const std::vector<StackPtr>& covariates,
                        const Networks& networks, const Task& task);

struct Fusion {
    ModelPtr model;
    std::optional<Validation> validation; ///< On held-out sites; empty, with a warning, where none can be spared.
};

Fusion fitAndValidate(const Matchups& matchups, const FusionOptions& options, const Task& task);

} // namespace aerofuse
