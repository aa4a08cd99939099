#pragma once

#include "algorithms/report/html.h"

namespace aerofuse {

struct Report {
    std::string title;
    std::vector<std::string> verdict; ///< Plain sentences, which come first.
    Html sections;

    void conclude(const std::vector<std::string>& sentences) {
        verdict.insert(verdict.end(), sentences.begin(), sentences.end());
    }
};

} // namespace aerofuse
