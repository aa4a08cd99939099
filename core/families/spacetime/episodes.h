#pragma once

#include "core/base/numbers.h"
#include "core/families/shared/patches.h"

namespace aerofuse::spacetime {

/// The rows whose reading or source is far above what its station usually has, as in smoke. A Gaussian model would
/// spread them over its hyperparameters, the site effects and the days around, so they inform their own day alone.
struct Episodes {
    /// The filter gives such a row this much more noise, which makes it as good as absent.
    static constexpr double addedVariance = 1e6;

    std::vector<bool> holds;   ///< By row.
    double ceiling = infinity; ///< The standardized reading above which a typical reference monitor is in an episode.
};

/// `columns` has a column per row: 1, the sources, other predictors, and last the reading, all standardized.
Episodes findEpisodes(const std::vector<Station>& stations, const std::vector<int>& stationOfRow, const Matrix& columns,
                      int sourceCount);

} // namespace aerofuse::spacetime
