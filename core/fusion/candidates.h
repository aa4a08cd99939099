#pragma once

#include "core/fusion/automatic.h"

namespace aerofuse::automatic {

struct Candidate {
    RecipePtr recipe;
    RecipePtr quick; ///< The same with shorter chains, where they are costly: enough to judge it by.
    std::string description;
    double leastWeight = 0; ///< Above zero for one that must stay in, to predict where the others cannot.
};

/// The model that is expected to do best, with other terms and a name of their own: the space-time model, or kriging
/// where there are too few days for it.
RecipePtr leadingRecipe(const AutoOptions& options, const Terms& terms, const Table& rows);

/// Those that suit the rows, the leading one first. Their names differ.
std::vector<Candidate> candidatesFor(const AutoOptions& options, const Table& rows);

} // namespace aerofuse::automatic
