#pragma once

#include "core/stats/sparse_cholesky.h"

namespace aerofuse {

/// The inverse of the correlation matrix exp(−distance / range) of distinct places. It is exact, or sparse by the
/// approximation of Vecchia (1988): the places are ordered so that each is the farthest from those before it
/// (Guinness, 2018), and each depends on its nearest few among those.
class SiteCorrelation {
public:
    static constexpr int vecchiaNeighbours = 10;

    SiteCorrelation(const std::vector<Place>& places, bool vecchia);

    struct Inverse {
        SparseMatrix matrix;
        /// Of the correlation matrix. Not finite where the range is too long for these places to be told apart.
        double halfLogDeterminant;
    };
    Inverse inverseAt(double range) const;

    /// That of every inverse, with values of zero.
    const SparseMatrix& pattern() const { return pattern_; }

private:
    void approximate(const std::vector<Place>& places);
    Inverse vecchiaAt(double range) const;

    SparseMatrix pattern_;
    /// Exactly, those among all places. Otherwise a row per place, with the lower triangle of those among its
    /// neighbours and itself, so that all places are factorized side by side.
    Matrix distances_;
    /// For each of those distances, where its pair of places lies in the pattern's values; −1 where it has none.
    Eigen::MatrixXi below_;
    Eigen::MatrixXi above_;
};

} // namespace aerofuse
