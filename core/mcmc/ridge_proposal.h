#pragma once

#include "core/mcmc/learned_proposal.h"

namespace aerofuse {

/// Describes a posterior that lies along a curved ridge, of which the data say little. The first coordinate is the
/// place on the ridge, and lies between 0 and 1.
struct Ridge {
    /// The regressors in which the other coordinates' means are nearly linear, from the first two coordinates. The
    /// first regressor depends on the place alone, lies between 0 and 1, and is the only one for the second coordinate.
    Vector (*regressors)(double place, double second);
};

/// Metropolis proposals for such a posterior, fitted to earlier draws. The place on the ridge has a kernel density
/// estimate with wide tails. The other coordinates have a heteroscedastic regression on it, which also holds where the
/// chains have not yet been, and Student-t residuals.
class RidgeProposal {
public:
    /// `draws` has a column per draw. `roughSd` and `inflation` are as in LearnedProposal::fit.
    RidgeProposal(const Ridge& ridge, const Matrix& draws, const Vector& roughSd, double inflation);

    /// Mostly an independent draw. Otherwise it slides along the ridge, or takes a random step across it.
    LearnedProposal::Trial propose(const Vector& from, Random& random) const;

private:
    Vector standardizedRegressors(double place, double second) const;
    Vector scalesAt(double place) const;
    Vector residualsOf(const Vector& x) const;
    Vector pointWith(double place, const Vector& residuals) const;
    double drawPlace(Random& random) const;
    /// The log density of the place, less the log Jacobian of the residuals there.
    double logWeightOf(double place) const;

    Ridge ridge_;
    Vector binProbabilities_; ///< The place's distribution, in equal bins.
    Vector regressorMeans_;
    Vector regressorSds_;
    Vector intercepts_;
    Matrix slopes_;
    Vector logScaleSlopes_;
    LearnedProposal residuals_{};
};

} // namespace aerofuse
