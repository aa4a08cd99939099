#pragma once

#include "core/families/shared/family.h"
#include "core/validation/validation.h"

namespace aerofuse {

struct AutoOptions {
    Terms terms;                          ///< An empty name becomes "auto".
    std::optional<Transform> transform{}; ///< Empty tries those that suit the readings.
    SamplingOptions sampling{};
    int folds = 5; ///< Of sites, for the accuracy that it states. Zero leaves one out.
};

/// Fits the candidates that suit the data, and mixes those that predict held-out sites best.
RecipePtr autoRecipe(AutoOptions options);
RecipePtr usualAuto(const RecipeRequest& request, const Task& task);
ModelPtr loadAuto(const Tree& options, StoredParts parts);

struct AutoFit {
    ModelPtr model;
    /// Folds of sites that each repeat the choice. Empty where the network is too small to spare any.
    std::optional<Validation> validation;
};
/// What the recipe does with rows that the user chose, with the validation behind its verdict at `level`.
AutoFit fitAuto(AutoOptions options, const TablePtr& rows, double level, const Task& task);

} // namespace aerofuse
