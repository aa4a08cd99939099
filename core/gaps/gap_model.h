#pragma once

#include "core/data/stack.h"
#include "core/gaps/lattice_posterior.h"
#include "core/stats/transform.h"

namespace aerofuse {

/// The advice for a lattice that is too large.
inline constexpr const char* regridAdvice =
    "Use 'regrid' to make its cells larger or its extent smaller, or work on fewer THREADS or days.";

/// Throws an InputError where the gap model of this stack, with `otherBytes` beside it, would not fit in memory.
void requireLatticeMemory(const Stack& stack, double otherBytes, const Task& task);

/// Means and variances on the transformed scale. An observed cell has its own value, and a variance of zero.
struct FilledBand {
    std::vector<double> mean;
    std::vector<double> variance;
};

/// The mean and variance of a stack's values. They stand in where a cell has no neighbour to be filled from: in a band
/// with no value at all, or outside the lattice.
struct Climatology {
    double mean = 0;
    double betweenBands = 0; ///< The variance of a band's mean.
    double withinBands = 0;

    double variance() const { return betweenBands + withinBands; }
};

/// Equation 1 of Schliep, Gelfand and Holland (2015): each band is an intrinsic field on the whole rectangle of the
/// stack's cells plus noise, with the same parameters in every band.
struct GapModel {
    FlooredTransform transform;
    Climatology climatology;
    LatticePosterior posterior;

    /// Learns from the first `bands` bands, and logs each rule that they call for. Without a `transform` it takes the
    /// square root, unless the values are often negative. Without a `prior` it takes a weak one on the data's scale.
    static GapModel learn(const Stack& stack, int bands, const LatticeGraph& graph, std::optional<Transform> transform,
                          const std::optional<LatticePrior>& prior, const Task& task);

    std::vector<double> transformed(std::vector<double> values) const;
    FilledBand fill(const LatticeGraph& graph, std::vector<double> transformedValues, const Task& task) const;

    void store(Tree& tree) const;
    static GapModel load(const Tree& tree);
};

/// Row by row, with NaN for a missing or infinite cell.
std::vector<double> wholeBand(const Stack& stack, int band);
bool hasNumber(const std::vector<double>& values);

} // namespace aerofuse
