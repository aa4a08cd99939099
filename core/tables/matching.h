#pragma once

#include "core/data/stack.h"
#include "core/tables/interpretation.h"

namespace aerofuse {

/// Gives the rows a column per stack, named as the stack. It replaces a column of that name, with a warning.
void matchStacks(InputTable& input, const std::vector<StackPtr>& stacks, const Task& task);

} // namespace aerofuse
