#pragma once

#include "core/families/shared/approximation.h"
#include "core/families/spacetime/hyperparameters.h"
#include "core/families/spacetime/neighbourhoods.h"

namespace aerofuse::spacetime {

/// The rows that a model is conditioned on, divided up for its two jobs. The likelihood is evaluated some hundred
/// times, so it turns to neighbourhoods sooner than prediction does, and to smaller ones.
struct Layout {
    Observations observations;
    std::vector<Neighbourhood> forLikelihood;
    std::vector<Neighbourhood> forPrediction;
    Territories territories;

    /// Throws an InputError where an exact calculation was asked for and would not fit in memory.
    Layout(Observations rows, const Structure& structure, Approximation approximation, const Task& task);

    /// The memory that a neighbourhood for prediction takes to hold this many numbers per station and day.
    double bytesForEach(int numbers) const;
    /// "exact", or what is approximated.
    std::string method() const;
};
using LayoutPtr = std::shared_ptr<const Layout>;

} // namespace aerofuse::spacetime
