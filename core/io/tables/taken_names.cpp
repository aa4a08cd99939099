#include "core/io/tables/taken_names.h"

#include "core/base/letters.h"
#include "core/base/text.h"

namespace aerofuse {

TakenNames::TakenNames(const std::vector<std::string>& names) {
    for (const std::string& name : names)
        lastNumbers_.emplace(lowerCase(name), 1);
}

std::string TakenNames::take(const std::string& name) {
    std::string candidate = name;
    while (!lastNumbers_.emplace(lowerCase(candidate), 1).second)
        candidate = text(name, '_', ++lastNumbers_.at(lowerCase(name)));
    return candidate;
}

} // namespace aerofuse
