#pragma once

#include "core/base/task.h"
#include "core/data/tree.h"
#include "core/stats/random.h"

namespace aerofuse {

class LatticeFactor;
class LatticeGraph;

/// An observed cell is an intrinsic field with precision κ, plus noise with variance σ².
struct LatticeParameters {
    double kappa = 1;
    double noiseVariance = 1;
};

/// κ is gamma and σ² is inverse-gamma, both with this shape and rate.
struct LatticePrior {
    double shape = 2;
    double rate = 2;
};

/// The posterior of κ and σ² with every band's field integrated out. Given the ratio κσ², σ² is inverse-gamma, which
/// leaves one dimension to quadrature.
class LatticePosterior {
public:
    /// Each band has NaN for an unobserved cell, and at least one number.
    static LatticePosterior learn(const LatticeGraph& graph, const std::vector<std::vector<double>>& bands,
                                  const LatticePrior& prior, const Task& task);

    /// The parameters at the median ratio, which is where gaps are filled.
    LatticeParameters centre() const;
    LatticeParameters draw(Random& random) const;

    void store(Tree& tree) const;
    static LatticePosterior load(const Tree& tree);

private:
    std::vector<double> ratios_; ///< Evenly spaced quantiles.
    std::vector<double> rates_;  ///< The rate of σ²'s inverse-gamma distribution at each of them.
    double shape_ = 1;
};

/// The field's posterior mean, from the factor for these values.
std::vector<double> smoothedField(const LatticeFactor& factor, const std::vector<double>& values);

} // namespace aerofuse
