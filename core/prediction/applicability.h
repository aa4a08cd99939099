#pragma once

#include "core/data/stack.h"
#include "core/model/model.h"
#include "core/regrid/target.h"

#include <map>

namespace aerofuse {

/// How a map's cells compare with the sites at which its model can be validated (Meyer and Pebesma, 2021).
struct Applicability {
    double cells = 0;
    double applicable = 0;
    double tooFar = 0;                        ///< Cells farther from a monitor than `reachKm`.
    std::map<std::string, double> outOfRange; ///< Cells, by predictor.
    double reachKm = 0;
    std::vector<double> distancesKm; ///< From an even sample of the cells to their nearest monitors.

    /// The share of the cells for which the validation speaks.
    double share() const { return cells > 0 ? applicable / cells : missing; }
    bool monitorsRepresentTheMap() const { return !(share() < 0.5); }
    /// That share, and what the other cells differ in.
    std::string sentence() const;
};

/// A cell is applicable if it is no farther from a monitor than monitors commonly are from each other, and each
/// predictor's mean there is within its range in training. `sink`, unless null, takes one band of ones and zeros.
Applicability assessApplicability(const Model& model, const Target& target, const std::vector<Day>& days,
                                  const std::vector<StackPtr>& predictors, StackSink* sink, const Task& task);

} // namespace aerofuse
