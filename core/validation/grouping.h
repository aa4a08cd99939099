#pragma once

#include "core/validation/validation.h"

#include <map>

namespace aerofuse {

/// The predictions by `keyOf(row)`.
template <class KeyOfRow>
auto groupedBy(const std::vector<HeldOutPrediction>& predictions, const KeyOfRow& keyOf) {
    std::map<decltype(keyOf(0)), std::vector<HeldOutPrediction>> groups;
    for (const HeldOutPrediction& each : predictions)
        groups[keyOf(each.row)].push_back(each);
    return groups;
}

} // namespace aerofuse
