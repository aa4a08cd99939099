#pragma once

#include "core/families/downscaler/effect_moments.h"

namespace aerofuse::downscaler {

/// For each process, the points in groups of like range. A group is kriged with one range, so that many points cost
/// no more than a few.
struct RangeGroups {
    RangeGroups(std::vector<Hyperparameters> all, int most);

    int count() const { return sizeOf(ranges[0]); }
    double share() const { return 1.0 / sizeOf(points); }

    std::vector<Hyperparameters> points;
    std::array<std::vector<double>, 2> ranges;
    std::vector<std::array<int, 2>> ofPoint;
};

/// The site effects (αₛ, βₛ) at some places, a row per place. A product of two such pairs is a quadratic in the
/// source, and is held as its three coefficients.
struct SiteMoments {
    Matrix mean;
    Matrix second;
    Matrix withFixed; ///< The intercept's products with the fixed effects, then the slope's.
};

/// Kriges the site effects from some sites, with their moments averaged over the points.
class PooledSites {
public:
    PooledSites(std::vector<Place> sites, Eigen::Index fixedCount, const RangeGroups& groups);

    /// Call it for each point, then `finish`.
    void add(const RangeGroups& groups, int point, const BorderMoments& border);
    void finish();

    /// A row per place, and a column per process, group and site.
    Matrix correlationsAt(const std::vector<Place>& places) const;
    SiteMoments at(const Matrix& correlations) const;
    /// Turns values at the sites, with a row for each column of `correlationsAt`, into coefficients of those columns.
    void krige(Matrix& values) const;

private:
    std::vector<Place> sites_;
    Eigen::Index fixed_;
    Eigen::Index groups_;
    std::vector<double> ranges_;   ///< By process and group, as the next two are.
    std::vector<Matrix> inverses_; ///< Of the sites' correlation.
    Eigen::MatrixX3d priorSecond_;
    Matrix linear_;                     ///< Gives the means, then the products with the fixed effects.
    std::vector<Matrix> firstSquared_;  ///< By group: the three quadratic forms of v₁, side by side.
    std::vector<Matrix> secondSquared_; ///< By group: the form of v₂, which is in the slope alone.
    Matrix crossed_;                    ///< Between all groups of v₁ and of v₂: the two forms that hold the slope.
};

} // namespace aerofuse::downscaler
