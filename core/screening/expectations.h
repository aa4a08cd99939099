#pragma once

#include "core/screening/fault.h"
#include "core/screening/site_series.h"

#include <cmath>

namespace aerofuse {

using Faults = std::vector<Fault>; ///< One for each reading of a SiteSeries.

/// The sizes that the readings themselves set, so that no rule depends on the unit.
struct ReadingScale {
    double typical = 1; ///< The median size of the readings that are not zero.
    double low = 0;     ///< The 2nd percentile of the sites' readings, without gross errors.
    double high = 0;    ///< The 98th.
    double step = 0;    ///< The small changes from one reading to the next, which show coarse rounding.
    /// True where differences have a meaning and ratios have none, as for a temperature in any unit.
    bool additive = false;

    /// Makes the noise about equal at every level: logarithmic for large concentrations, and linear through zero.
    double stabilized(double value) const { return additive ? value : std::asinh(2 * value / typical); }
    double restored(double stable) const { return additive ? stable : std::sinh(stable) * typical / 2; }
};

/// What each reading's neighbours and history lead one to expect. The series must outlive it.
class Expectations {
public:
    explicit Expectations(const SiteSeries& series);

    /// Works everything out again without the flagged readings.
    void leaveOut(const Faults& faults);

    const ReadingScale& scale() const { return scale_; }
    /// Whether a reading may speak for or against others: it is neither flagged nor like a code.
    bool isWitness(int reading) const { return witness_[reading] != 0; }
    int witnessCount(int reading) const { return witnessCount_[reading]; }

    /// A weighted mean of the neighbours, in which the two highest and the two lowest are pulled in. With no
    /// neighbour it is the median of the site's readings around that day.
    double regional(int reading) const { return regional_[reading]; }
    double stable(int reading) const { return stable_[reading]; }
    /// The reading less the regional level, both stabilized.
    double departure(int reading) const { return departure_[reading]; }

    /// The regional level, moved by the site's median departure.
    double expected(int reading) const;
    double score(int reading) const;
    bool hasHistory(int site) const { return !std::isnan(ownScatter_[site]); }
    /// The robust SD of a site's departures, or `regionalScatter` where that is larger.
    double scatter(int site) const { return std::fmax(ownScatter_[site], regionalScatter_[site]); }
    /// That of the median site around it, or in the whole network where that is larger.
    double regionalScatter(int site) const { return regionalScatter_[site]; }
    /// The same in the readings' unit.
    double noise(int site) const { return regionalNoise_[site]; }

private:
    void compareWithNeighbours(int reading);
    double ownLevel(int reading) const;
    void summarizeSite(int site);
    void poolScatter();

    const SiteSeries& series_;
    ReadingScale scale_;
    std::vector<char> witness_;
    std::vector<std::uint8_t> witnessCount_;
    std::vector<double> regional_;
    std::vector<double> stable_;
    std::vector<double> departure_;
    std::vector<double> offset_; ///< Per site, as are the rest.
    std::vector<double> ownScatter_;
    std::vector<double> ownNoise_;
    std::vector<double> regionalScatter_;
    std::vector<double> regionalNoise_;
};

} // namespace aerofuse
