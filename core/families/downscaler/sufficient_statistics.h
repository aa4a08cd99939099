#pragma once

#include "core/families/shared/design.h"
#include "core/stats/site_correlation.h"

namespace aerofuse::downscaler {

/// Sums of products over the rows. The effects other than the days' form the *border* of an otherwise
/// block-tridiagonal system: the fixed effects (intercept, slope, covariates), the sites' intercepts, then the sites'
/// slopes. The standardized response is one further column after the border.
struct RowSums {
    int dayCount() const { return calendar.length(); }
    int borderSize() const { return fixedCount + 2 * sites.count(); }

    int rowCount;
    int fixedCount;
    DayRange calendar;
    SitePlaces sites;
    /// Zero, the flat prior, except where the rows cannot determine an effect, which is then held at zero.
    Vector fixedPrecision;
    /// The columns' products with each other.
    Matrix products;
    /// Column 2t holds their products with day t's intercept, and column 2t + 1 with its slope.
    Matrix dayProducts;

protected:
    /// `rows` must have every predictor, and lie within the calendar.
    RowSums(const Table& rows, const Terms& terms, const Standardization& standardization, DayRange days,
            FitPurpose purpose, bool withSiteColumns);
};

/// All that the exact likelihood needs of the rows.
struct SufficientStatistics : RowSums {
    SufficientStatistics(const Table& rows, const Terms& terms, const Standardization& standardization, DayRange days,
                         FitPurpose purpose);

    Matrix distances;
};

/// The same for a large network, in memory that is linear in its size. `products` and `dayProducts` have no columns
/// for the sites.
struct SparseStatistics : RowSums {
    SparseStatistics(const Table& rows, const Terms& terms, const Standardization& standardization, DayRange days,
                     FitPurpose purpose);

    /// The products of the site effects' columns with the part of the readings that these day effects make.
    Vector sitesWith(const Vector& dayEffects) const;
    /// The reverse of that.
    Vector daysWith(const Vector& siteEffects) const;

    /// A row per site effect: its products with the fixed effects and the response.
    Matrix siteProducts;
    /// A row per site: its sums of 1, the source and its square.
    Eigen::MatrixX3d sourceSums;
    SiteCorrelation correlation;
    /// The precision of (v₁, v₂) from those of each, and from 2 × 2 blocks that are packed as `sourceSums` is.
    static SparseMatrix joined(const SparseMatrix& first, const SparseMatrix& second, const Eigen::MatrixX3d& blocks);
    SparsePattern pattern;

private:
    std::vector<int> dayOfRow_;
    std::vector<double> sourceOfRow_;
};

} // namespace aerofuse::downscaler
