#pragma once

#include "core/validation/validation.h"

namespace aerofuse {

/// One of `count` shares of the folds, which are dealt in turn. Counted from 0.
struct FoldShare {
    int index = 0;
    int count = 1;

    bool holds(int fold) const { return fold % count == index; }
};

/// A cross-validation of which some folds, or all, are done. Separate jobs make their shares, and one adds them up.
struct Refits {
    Validation validation;        ///< Each model has a prediction for every row, with fold −1 until it is made.
    std::vector<int> unconverged; ///< By model, the number of such folds.

    Tree store() const;
    /// Adds another share of the same models and folds.
    void add(const Tree& stored);
};

/// The first half of crossValidate. With no share, it only assigns the folds.
Refits refitFolds(const std::vector<ModelPtr>& models, const FoldOptions& foldOptions, const ValidationOptions& options,
                  std::optional<FoldShare> share, const Task& task);

/// The second half, for refits that hold every fold.
Validation completeValidation(Refits refits, const Task& task);

} // namespace aerofuse
