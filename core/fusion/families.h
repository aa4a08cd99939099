#pragma once

#include "core/families/shared/family.h"

namespace aerofuse {

/// Every family of models, in the order of `fuse`'s METHOD, whose default is the first.
const std::vector<Family>& families();

/// Null for a name that no family has.
const Family* findFamily(const std::string& name);

/// The usual recipe of a family. Throws an InputError for an unknown METHOD, or one that cannot take these terms.
RecipePtr recipeOfMethod(const std::string& method, const RecipeRequest& request, const Task& task);

} // namespace aerofuse
