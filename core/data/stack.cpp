#include "core/data/stack.h"

#include "core/base/text.h"

namespace aerofuse {

StackPtr findStack(const std::vector<StackPtr>& stacks, const std::string& name) {
    for (const StackPtr& stack : stacks) {
        if (sameName(stack->name(), name))
            return stack;
    }
    return nullptr;
}

bool lacksBand(const std::vector<StackPtr>& stacks, const std::string& name, Day day) {
    const StackPtr stack = findStack(stacks, name);
    return stack && !stack->bandOn(day);
}

std::vector<std::string> stackNames(const std::vector<StackPtr>& stacks) {
    std::vector<std::string> names;
    names.reserve(stacks.size());
    for (const StackPtr& stack : stacks)
        names.push_back(stack->name());
    return names;
}

} // namespace aerofuse
