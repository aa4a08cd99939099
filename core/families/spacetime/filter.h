#pragma once

#include "core/families/spacetime/covariance.h"
#include "core/families/spacetime/neighbourhoods.h"

#include <optional>

namespace aerofuse::spacetime {

/// A neighbourhood's latent state: the daily field at each station and the day effects, which change, then each site
/// effect at each station, which last.
class StateSpace {
public:
    /// Keeps references to all three.
    StateSpace(const Observations& rows, const Neighbourhood& neighbourhood, const Covariance& model);

    const Observations& observations;
    const Neighbourhood& around;
    const Covariance& covariance;
    const int stations;
    const int changing;
    const int size;
    Matrix prior;       ///< The stationary covariance.
    Vector persistence; ///< Of each changing element.
    Vector noise;       ///< The independent variance of each row's reading, once that is divided by its network's gain.

    int siteEffectStart(int effect) const { return changing + effect * stations; }
    bool inEpisode(int entry) const { return observations.episodes.holds[around.rows[entry]]; }
    bool isReference(int entry) const { return observations.networkOf(around.rows[entry]) == 0; }

    /// Calls `use(element, weight)` for each element that the neighbourhood's `entry`th row reads.
    template <class Use>
    void forEachLoading(int entry, const Use& use) const {
        const auto design = observations.columns.col(around.rows[entry]);
        use(around.position[entry], 1.0);
        for (int d = 0; d < sizeOf(covariance.dayEffects); ++d)
            use(stations + d, design[covariance.dayEffects[d].column]);
        for (int s = 0; s < sizeOf(covariance.siteEffects); ++s)
            use(siteEffectStart(s) + around.position[entry], design[covariance.siteEffects[s].column]);
    }

    /// With H the loadings of the entries from `first` on, these add `from` H' and `from` H to `sum`.
    void addReadings(Eigen::Ref<Matrix> sum, const Eigen::Ref<const Matrix>& from, int first) const;
    void addToElements(Eigen::Ref<Matrix> sum, const Eigen::Ref<const Matrix>& from, int first) const;
    /// Adds H' `from` to `sum`.
    void addToElementRows(Eigen::Ref<Matrix> sum, const Matrix& from, int first) const;

    /// The share of each changing element that is left after that many days.
    Vector keptAfter(int days) const;
    /// Multiplies the columns of the changing elements by those shares, and where `square` also their rows.
    void fade(Eigen::Ref<Matrix> matrix, const Vector& kept, bool square) const;
    /// True where no day says anything about another.
    bool forgets() const { return size == changing && persistence.isZero(0); }
};

/// The Kalman filter, run at once on several *series*: quantities with a value for each row, such as the readings and
/// the design's columns.
class Filter {
public:
    /// `series` has a column for each row of the neighbourhood. Keeps references to both.
    Filter(const StateSpace& space, const Matrix& series);

    /// A day's rows, as entries of the neighbourhood.
    struct Update {
        int first = 0;
        int count = 0;
        int waited = 0;                 ///< The days since the last comparison.
        std::optional<Cholesky> factor; ///< L, of their covariance given the earlier days. Empty without rows.
        /// A column per row, times L⁻ᵀ: its covariance with each element of the state, then each series' innovation.
        Matrix whitened;
    };

    bool finished() const { return next_ == sizeOf(space_.around.rows); }
    Day nextDay() const { return space_.observations.day[space_.around.rows[next_]]; }

    /// Moves on to a day no later than the next with rows, and compares them with their predictions.
    Update compare(Day day);
    /// Conditions on that comparison, whose factor must be sound.
    void absorb(const Update& update);

    auto covariance() const { return joined_.topRows(space_.size); }
    /// The covariance above the negated means, with a column per element.
    const Matrix& joined() const { return joined_; }
    /// A row per series.
    auto means() const { return -joined_.bottomRows(series_.rows()); }

private:
    void wait(int days);

    const StateSpace& space_;
    const Matrix& series_;
    Matrix joined_; ///< The covariance above the negated means, so that one product updates both.
    int next_ = 0;
    std::optional<Day> today_;
};

} // namespace aerofuse::spacetime
