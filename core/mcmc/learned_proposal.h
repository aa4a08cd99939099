#pragma once

#include "core/stats/linear_algebra.h"

namespace aerofuse {

/// Metropolis proposals shaped like a posterior whose centre and covariance were learned in warm-up.
struct LearnedProposal {
    double freedom; ///< The degrees of freedom of the Student-t distribution.
    Vector centre{};
    Matrix root{}; ///< The covariance's lower Cholesky factor.

    struct Trial {
        Vector position;
        double logCorrection = 0; ///< To be added to the log ratio of the densities.
    };

    /// Takes the mean and covariance of draws, which are columns. `roughSd` counts as a few draws more, so that the
    /// covariance is never singular, and `inflation` multiplies the covariance.
    static LearnedProposal fit(const Matrix& draws, const Vector& roughSd, double inflation);

    bool isLearned() const { return centre.size() > 0; }
    /// A step of random length, which also moves where the posterior is narrower than the learned shape.
    Trial walk(const Vector& from, Random& random) const;
    /// An independent Student-t draw.
    Trial jump(const Vector& from, Random& random) const;
};

} // namespace aerofuse
