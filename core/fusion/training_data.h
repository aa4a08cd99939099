#pragma once

#include "core/screening/screening.h"
#include "core/validation/fold_forecasts.h"

namespace aerofuse {

/// A table, and those of its rows that a fit uses.
struct TrainingData {
    TablePtr all;
    std::vector<int> kept; ///< They ascend.
    TablePtr rows;         ///< The kept ones.
    RowChoice screen{};    ///< What chose them, for folds to do anew. Empty where every row is kept unseen.
    std::shared_ptr<const Screening> screening{}; ///< Of `all`, where it has just been screened.

    explicit TrainingData(const TablePtr& table);
    TrainingData(TablePtr table, std::vector<int> keptRows, RowChoice choose);

    /// As many kept rows as can pass through that many folds within `work`, as indices of `all`.
    std::vector<int> sample(const Terms& terms, int folds, double work) const;
};

} // namespace aerofuse
