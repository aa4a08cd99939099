#pragma once

#include "core/base/numbers.h"
#include "core/data/stack.h"

namespace aerofuse {

/// Nine small windows spread over a lattice, the central one first, or the whole of a small lattice. They stand for a
/// band at a cost that does not grow with its size.
std::vector<Window> sampleWindows(const Lattice& lattice);

/// The cells of those windows, one window after another, with NaN for a missing one.
std::vector<double> cellsOf(const Stack& stack, int band, const std::vector<Window>& windows);

/// What is usual for a stack, learned from bands spread evenly over its dates.
class UsualBands {
public:
    /// `bands` are all those of the stack, in order of date. The statistics come from `windows`.
    UsualBands(const Stack& stack, const std::vector<int>& bands, const std::vector<Window>& windows);

    /// Whether most bands have a value wherever any has, as a model's do and a satellite's do not.
    bool complete() const { return complete_; }
    /// Whether a band may hold this value throughout: many do, or cells often rest at it, as rain does at zero.
    bool mayBeEverywhere(double value) const;

    /// The range of ordinary values: the lower quartile of the bands' 5th percentiles, and the upper quartile of their
    /// 95th. NaN for a variable that comes in bursts, which has no ordinary range.
    double low() const { return low_; }
    double high() const { return high_; }

private:
    double shareRestingAt(double value) const;

    std::vector<std::vector<double>> varied_; ///< The sampled cells of each band that holds several values.
    int constantBands_ = 0;
    bool complete_ = false;
    double low_ = missing;
    double high_ = missing;
};

} // namespace aerofuse
