#pragma once

#include "core/stats/linear_algebra.h"

namespace aerofuse::automatic {

/// Weights for the mean of a few columns of `predictions`, where NaN marks none, by forward selection with replacement
/// (Caruana et al., 2004). The first column stands alone unless they beat it by two standard errors across the rows'
/// `sites`, so that chance seldom decides.
std::vector<double> chooseWeights(const Matrix& predictions, const Vector& observed, const std::vector<int>& sites);

} // namespace aerofuse::automatic
