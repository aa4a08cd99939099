#pragma once

#include "core/covariates/covariate.h"
#include "core/data/table.h"
#include "core/regrid/target.h"

/// One definition for sites and for grids: a cell's value is that of a site at its centre.
namespace aerofuse {

struct CovariateRequest {
    CovariatePtr covariate;
    /// Ascending, with a result for each. 0 is the target's cell. Empty for the one result of `nearest`.
    std::vector<double> radiiKm;
    std::vector<std::string> names; ///< One for each result.
};

/// A column for each result. `target` may be null unless a radius is 0. The log tells of missing and constant results.
std::vector<Column> covariatesAtRows(const CovariateRequest& request, const Table& rows, const Target* target,
                                     const Task& task);

/// Writes each result to the first band of its sink.
void writeCovariateGrids(const CovariateRequest& request, const Target& target, const std::vector<StackSink*>& sinks,
                         const Task& task);

} // namespace aerofuse
