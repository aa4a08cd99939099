#pragma once

#include "core/families/shared/approximation.h"
#include "core/families/shared/family.h"
#include "core/validation/folds.h"

namespace aerofuse {

enum class Estimation { joint, twoStage };

/// The mixture of Murray et al. (2018, equation 3.3): members' predictive distributions, with weights that vary in
/// space and with covariates, and are learned from the members' out-of-sample predictions.
struct EnsembleOptions {
    std::string name; ///< Empty becomes "ensemble".
    Estimation estimation = Estimation::joint;
    FoldOptions folds{Scheme::random, 10, 0, 1, {}};
    SamplingOptions sampling;
    std::vector<std::string> weightFields{}; ///< Columns that the weights vary with, besides the place.
    Approximation approximation = Approximation::automatic;
};

/// Fitting it fits every member, then the weights.
RecipePtr ensembleRecipe(EnsembleOptions options, std::vector<RecipePtr> members);

/// Fits the weights of members that are fitted already. Throws an InputError unless they share their monitors.
ModelPtr combineModels(const EnsembleOptions& options, const std::vector<ModelPtr>& members, const Task& task);

ModelPtr loadEnsemble(const Tree& options, StoredParts parts);

/// The method of Murray et al. (2018) for any sources: a downscaler for each, combined where there are several.
/// As in the paper, the most complete source, usually the chemical model, goes without the covariates: it reflects
/// weather and emissions already, and the map then has a value wherever that source has one.
RecipePtr usualEnsemble(const RecipeRequest& request, const Task& task);

} // namespace aerofuse
