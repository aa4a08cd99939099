#pragma once

#include "core/base/numbers.h"

#include <string>
#include <vector>

namespace aerofuse {

struct Tick {
    double value;
    std::string label;
};

/// One side of a chart.
struct Axis {
    std::string title;
    double low = infinity;
    double high = -infinity;
    bool dated = false; ///< Whether its values are days.

    /// Grows to hold a finite value.
    void include(double value);
    /// Returns the axis with a margin at both ends, and never of zero length.
    Axis padded() const;
    /// Returns up to about `most` ticks, at round numbers or at days, months or years.
    std::vector<Tick> ticks(int most) const;
};

} // namespace aerofuse
