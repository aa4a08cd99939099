#pragma once

#include "algorithms/framework/algorithm.h"
#include "core/validation/refits.h"

namespace aerofuse {

/// PART, PART_FILES and OUTPUT_PART, which share a cross-validation's folds among jobs.
void declareValidationParts(Algorithm& algorithm);

/// Empty without PART. Throws an InputError where other parameters do not go with those three.
std::optional<FoldShare> readFoldShare(const Run& run);

/// Refits a share of the folds, writes OUTPUT_PART, and returns that share's predictions.
Validation validatePart(Run& run, const std::vector<ModelPtr>& models, const FoldOptions& folds,
                        const ValidationOptions& options, FoldShare share);

/// The whole validation, from PART_FILES. Throws an InputError unless they are each part of this one, once.
Validation joinParts(Run& run, const std::vector<ModelPtr>& models, const FoldOptions& folds,
                     const ValidationOptions& options, const Task& task);

} // namespace aerofuse
