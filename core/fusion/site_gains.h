#pragma once

#include "core/base/numbers.h"
#include "core/stats/descriptive.h"

#include <cmath>
#include <map>

namespace aerofuse::automatic {

/// By how much one model's squared errors are below another's. Sites, not rows, are the independent units: a site's
/// errors resemble each other.
class SiteGains {
public:
    void add(int site, double ownSquare, double otherSquare) {
        squares_[site].first += ownSquare;
        squares_[site].second += otherSquare;
    }

    /// The mean gain in units of its standard error. It is taken on the roots of the sites' sums, so that one hot spot
    /// does not swamp the rest, and is zero where the overall error says the opposite. NaN with under three sites.
    double standardErrors() const {
        std::vector<double> gains;
        double overall = 0;
        for (const auto& [site, sums] : squares_) {
            gains.push_back(std::sqrt(sums.second) - std::sqrt(sums.first));
            overall += sums.second - sums.first;
        }
        if (gains.size() < 3)
            return missing;
        return overall * meanOf(gains) > 0 ? meanOf(gains) / std::sqrt(varianceOf(gains) / sizeOf(gains)) : 0;
    }

private:
    std::map<int, std::pair<double, double>> squares_;
};

} // namespace aerofuse::automatic
