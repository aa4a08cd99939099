#include "core/fusion/candidates.h"

#include "core/fusion/families.h"

#include <algorithm>

namespace aerofuse::automatic {

std::vector<Candidate> candidatesFor(const AutoOptions& options, const Table& rows) {
    std::vector<Candidate> all;
    for (const Family& family : families()) {
        // A family that cannot calibrate sensors would take them for reference monitors.
        if (family.candidates == nullptr || (!options.terms.networks.field.empty() && !family.has(Family::sensors)))
            continue;
        for (Candidate& candidate : family.candidates({rows, options.terms, options.transform, options.sampling}))
            all.push_back(std::move(candidate));
    }
    std::rotate(all.begin(), std::find_if(all.begin(), all.end(), [](auto& each) { return each.leads; }), all.end());
    return all;
}

} // namespace aerofuse::automatic
