#pragma once

#include "core/families/svc/day_process.h"

namespace aerofuse::svc {

/// The normal distribution that the lattice gives to the source values that a day's sites lack, standardized. Sites in
/// one cell share one unknown value.
struct MissingSourcePrior {
    std::vector<int> sites;     ///< Ascending.
    std::vector<int> unknownOf; ///< For each of `sites`, its entry of `mean`.
    Vector mean;
    Matrix precision;
};
std::vector<MissingSourcePrior> missingSourcePriors(const Panel& panel, const ModelGrids& grids,
                                                    const Structure& structure, const Task& task);

/// A Gibbs update of the day's missing source values, which returns the source at all sites. It draws the slopes at
/// the sites with a gap, since given those the readings are linear in the source. All else stays integrated out: given
/// the intercepts too, a reading would fix its source to within the noise over the slope, and the chain would crawl.
Vector imputeSource(const DayProcess& process, const Parameters& parameters, const Vector& innovation, double meanSlope,
                    const Matrix& distances, const MissingSourcePrior& prior, Random& random);

} // namespace aerofuse::svc
