#pragma once

#include "core/fusion/candidates.h"
#include "core/stats/linear_algebra.h"

namespace aerofuse::automatic {

struct Contestant {
    Candidate candidate;
    ModelPtr model; ///< Fitted with short chains, where the candidate offers them.
    double weight = 0;
};

/// Fits each candidate and weighs it by its predictions of held-out sites. One that cannot be fitted is left out, and
/// the log says why; if none can, this throws the first one's error.
std::vector<Contestant> holdContest(const std::vector<Candidate>& candidates, const TablePtr& rows, FitPurpose purpose,
                                    int seed, const Task& task);

/// Weights for the mean of a few columns of `predictions`, where NaN marks none, by forward selection with replacement
/// (Caruana et al., 2004). The first column stands alone unless they beat it by two standard errors across the rows'
/// `sites`, so that chance seldom decides.
std::vector<double> chooseWeights(const Matrix& predictions, const Vector& observed, const std::vector<int>& sites);

} // namespace aerofuse::automatic
