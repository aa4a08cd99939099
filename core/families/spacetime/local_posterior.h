#pragma once

#include "core/families/spacetime/smoother.h"

namespace aerofuse::spacetime {

/// A spatial process at new places is `weights` times its values at the stations, plus an independent remainder.
struct Interpolation {
    Matrix weights; ///< A row per place.
    Vector remainder;

    Interpolation(const Kernel& kernel, const Cholesky& amongStations, const Matrix& distances);
};

/// One neighbourhood's posterior, and what it implies at other places.
class LocalPosterior {
public:
    /// `fixed` is the fixed effects' mean beside a root of their covariance, and must outlive this. `series` has a
    /// column for each row of the observations: its residual, then its design times that root.
    LocalPosterior(StateSpace space, const Matrix& fixed, const Matrix& series, const Task& task);

    const StateSpace& space() const { return space_; }
    const std::vector<Place>& stations() const { return stations_; }

    /// What all days share.
    struct AtPlaces {
        Interpolation field;
        std::vector<Interpolation> siteEffects;
        std::vector<Matrix> siteMeans;       ///< By site effect, with a column per series.
        std::vector<Vector> siteCovariances; ///< By pair of site effects.
    };
    AtPlaces at(const std::vector<Place>& places) const;

    /// All with a row per place.
    struct OnDay {
        Vector mean;
        Vector lastingVariance; ///< From the fixed effects, and from site effects that no monitor shows.
        Vector dailyVariance;
        int nearestDay;     ///< Counted from the calendar's first.
        Matrix loadings;    ///< On that day's changing elements.
        Matrix unexplained; ///< The error's loadings on the standardized errors of the fixed effects.
    };
    /// Of the sum of the coefficients times `design`.
    OnDay on(Day day, const AtPlaces& at, const Matrix& design) const;

private:
    StateSpace space_;
    const Matrix& fixed_;
    Smoothed smoothed_;
    std::vector<Place> stations_;
    std::vector<Cholesky> factors_; ///< The daily field's, then each site effect's.
};

} // namespace aerofuse::spacetime
