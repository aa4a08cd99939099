#pragma once

#include "core/data/date.h"
#include "core/geometry/lattice.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aerofuse {

/// A gridded variable with a band per day, month or year, or one band for all days. Safe to read from several threads.
class Stack {
public:
    virtual ~Stack() = default;
    virtual const std::string& name() const = 0;
    /// Empty where unknown.
    virtual const std::string& unit() const = 0;
    /// The hours by which the clock of its days is ahead of UTC. Empty where unknown.
    virtual std::optional<double> utcOffset() const { return std::nullopt; }
    virtual const Lattice& lattice() const = 0;
    /// The band, counted from 0, that holds for a day.
    virtual std::optional<int> bandOn(Day day) const = 0;
    /// The days that its dated bands cover, ascending. Empty for an undated stack.
    virtual std::vector<Day> days() const = 0;
    /// Writes a window inside the lattice row by row, with NaN for a missing cell.
    virtual void read(int band, const Window& window, double* values) const = 0;
};

using StackPtr = std::shared_ptr<const Stack>;

} // namespace aerofuse
