#pragma once

#include "core/data/table.h"

#include <cmath>
#include <tuple>

namespace aerofuse {

/// The order in which models get their sites. Random streams and approximations follow it, so it goes by position, to
/// a tenth of a metre: neither a name nor the rounding error of a projection may change a fit.
inline bool siteBefore(const Site& first, const Site& second) {
    const auto key = [](const Site& site) {
        const auto [lon, lat] = site.position;
        return std::tuple<double, double, const std::string&, double, double>(
            std::round(1e6 * lon), std::round(1e6 * lat), site.name, lon, lat);
    };
    return key(first) < key(second);
}

} // namespace aerofuse
