#pragma once

#include "core/families/shared/family.h"
#include "core/fusion/accuracy.h"

namespace aerofuse {

struct AutoOptions {
    Terms terms;                          ///< An empty name becomes "auto".
    std::optional<Transform> transform{}; ///< Empty tries those that suit the readings.
    SamplingOptions sampling{};
    int folds = 5; ///< Of sites, for the accuracy that its recipe states. Zero leaves one out.
};

/// Fits the candidates that suit the data, and mixes those that predict held-out sites best.
RecipePtr autoRecipe(AutoOptions options);
RecipePtr usualAuto(const RecipeRequest& request, const Task& task);
ModelPtr loadAuto(const Tree& options, StoredParts parts);

/// What the recipe does with rows that the user chose, with the validation behind its verdict.
ValidatedFit fitAuto(AutoOptions options, const TrainingData& data, const ValidationPlan& plan, const Task& task);

} // namespace aerofuse
