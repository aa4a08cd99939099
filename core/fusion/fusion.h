#pragma once

#include "core/data/stack.h"
#include "core/validation/scores.h"

/// The steps of the one-step fusion.
namespace aerofuse {

struct FusionOptions {
    Transform transform = Transform::none;
    SamplingOptions sampling;
    int folds = 10;
    double level = 0.95;
};

struct Matchups {
    TablePtr rows; ///< Cleaned, with a column for each stack.
    Terms terms;
};

/// Readings outside the area or dates of every source are dropped, and the log counts them.
Matchups matchForFusion(Table monitors, const std::vector<StackPtr>& sources, const std::vector<StackPtr>& covariates,
                        const Task& task);

/// The method of Murray et al. (2018) for any sources: a downscaler for each, combined where there are several.
/// As in the paper, the most complete source, usually the chemical model, goes without the covariates: it reflects
/// weather and emissions already, and the map then has a value wherever that source has one.
ModelPtr fitForFusion(const Matchups& matchups, const FusionOptions& options, const Task& task);

/// Scores on held-out sites. Where the network is too small to spare any, it warns and returns no rows.
std::vector<ScoreRow> validateForFusion(const ModelPtr& model, const FusionOptions& options, const Task& task);

} // namespace aerofuse
