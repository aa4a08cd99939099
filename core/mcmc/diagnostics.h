#pragma once

#include <vector>

/// Each takes one quantity's draws, chain after chain, and gives NaN if they are constant or not all finite.
namespace aerofuse {

/// The larger of the rank-normalized split R-hats of the draws and of the folded draws (Vehtari et al., 2021).
double splitRhat(const std::vector<double>& draws, int chains);

/// The effective sample size of the rank-normalized, split draws (Vehtari et al., 2021).
double bulkEss(const std::vector<double>& draws, int chains);

/// The Monte Carlo standard error of the mean, from batches of √n draws (Flegal, Haran and Jones, 2008). Batches of
/// all chains are pooled, so chains that disagree raise it.
double batchMeansMcse(const std::vector<double>& draws, int chains);

} // namespace aerofuse
