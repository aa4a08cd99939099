#pragma once

#include "core/stats/mixture.h"

#include <algorithm>
#include <array>

namespace aerofuse {

/// Takes standard normal deviates to a mixture's quantiles, by linear interpolation. The table is then shifted and
/// stretched so that its mean and SD are the mixture's.
class QuantileTable {
public:
    /// The mixture must exist, and have these moments.
    QuantileTable(const Mixture& mixture, const Moments& moments);

    float operator()(float deviate) const {
        const float position = (deviate + reach) * (1 / step);
        const int knot = std::clamp(static_cast<int>(position), 0, knots - 2);
        return std::max(values_[knot] + (position - static_cast<float>(knot)) * (values_[knot + 1] - values_[knot]),
                        lowest_);
    }

    static constexpr int knots = 13;
    static constexpr float reach = 3.6F;
    static constexpr float step = 2 * reach / (knots - 1);

private:
    std::array<float, knots> values_{};
    float lowest_;
};

} // namespace aerofuse
