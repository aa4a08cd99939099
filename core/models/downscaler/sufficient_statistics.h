#pragma once

#include "core/models/design.h"

namespace aerofuse::downscaler {

/// All that the likelihood needs of the rows. The effects other than the days' form the *border* of an otherwise
/// block-tridiagonal system: the fixed effects (intercept, slope, covariates), the sites' intercepts, then the sites'
/// slopes. The standardized response is one further column after the border.
struct SufficientStatistics {
    /// `rows` must have every predictor, and lie within the calendar.
    SufficientStatistics(const Table& rows, const Terms& terms, const Standardization& standardization, DayRange days,
                         FitPurpose purpose);

    int dayCount() const { return calendar.last - calendar.first + 1; }
    int borderSize() const { return fixedCount + 2 * sites.count(); }

    int rowCount;
    int fixedCount;
    DayRange calendar;
    SitePlaces sites;
    Matrix distances;
    /// Zero, the flat prior, except where the rows cannot determine an effect, which is then held at zero.
    Vector fixedPrecision;
    /// The columns' products with each other.
    Matrix products;
    /// Column 2t holds their products with day t's intercept, and column 2t + 1 with its slope.
    Matrix dayProducts;
};

} // namespace aerofuse::downscaler
