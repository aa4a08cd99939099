#pragma once

#include "core/data/stack.h"
#include "core/model/model.h"

#include <map>

namespace aerofuse::svc {

/// A copy in memory of a stack's bands for some days, which a model can store.
class StackCopy final : public Stack {
public:
    StackCopy(const Stack& stack, DayRange days, const Task& task);
    StackCopy(const Tree& tree, const ProjectionFactory& projections);
    Tree store() const;

    /// What the copy would take.
    static double bytesFor(const Stack& stack, DayRange days);

    const std::string& name() const override { return name_; }
    const std::string& unit() const override { return unit_; }
    const Lattice& lattice() const override { return lattice_; }
    std::optional<int> bandOn(Day day) const override;
    std::vector<Day> days() const override;
    void read(int band, const Window& window, double* values) const override;

    int bandCount() const { return static_cast<int>(values_.size() / cellCount()); }
    /// The cell that contains each place, counted row by row; −1 outside the lattice.
    std::vector<int> cellsAt(const std::vector<LonLat>& positions) const;
    /// NaN for cell −1, and on a day without a band.
    double valueAt(int cell, Day day) const;

private:
    std::size_t cellCount() const { return static_cast<std::size_t>(lattice_.columns) * lattice_.rows; }

    std::string name_;
    std::string unit_;
    Lattice lattice_;
    bool undated_;
    std::map<Day, int> bandOfDay_;
    std::vector<double> values_;
};

} // namespace aerofuse::svc
