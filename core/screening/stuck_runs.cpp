#include "core/screening/checks.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// How seldom a whole table of sound monitors should have a run that counts as too long.
constexpr double chanceOfFalseRun = 1e-3;

class StuckRuns {
public:
    /// Readings that differ by at most `tolerance` count as equal.
    StuckRuns(const SiteSeries& series, const Expectations& expectations, double tolerance)
        : series_(series), expectations_(expectations), tolerance_(tolerance), repeats_(series.siteCount()) {
        std::vector<double> rates;
        for (int site = 0; site < series.siteCount(); ++site) {
            const int pairs = series.start[site + 1] - series.start[site] - 1;
            for (int i = series.start[site] + 1; i < series.start[site + 1]; ++i)
                repeats_[site] += std::abs(series.value[i] - series.value[i - 1]) <= tolerance ? 1 : 0;
            if (pairs > 0)
                rates.push_back(static_cast<double>(repeats_[site]) / pairs);
        }
        usualRate_ = std::fmax(0.01, medianOf(std::move(rates)));
    }

    void flag(int shortest, Faults& faults) {
        for (int first = 0, end = 0; first < series_.size(); first = end) {
            double low = series_.value[first];
            double high = low;
            for (end = first + 1; end < series_.start[series_.site[first] + 1]; ++end) {
                low = std::min(low, series_.value[end]);
                high = std::max(high, series_.value[end]);
                if (high - low > tolerance_)
                    break;
            }
            if (end - first >= shortest && !series_.codeLike[first] && isTooLong(first, end) &&
                isContradicted(first, end))
                std::fill(faults.begin() + first, faults.begin() + end, Fault::stuck);
        }
    }

private:
    /// A site that rounds coarsely repeats itself often, so its own rate outside the run counts too.
    bool isTooLong(int first, int end) const {
        const int site = series_.site[first];
        const int otherPairs = series_.start[site + 1] - series_.start[site] - (end - first);
        const double ownRate = (repeats_[site] - (end - first - 1)) / (otherPairs + 5.0);
        // Calm spells make repeats come together, which doubles their odds.
        const double rate = std::max(usualRate_, ownRate);
        return series_.size() * std::pow(2 * rate / (1 + rate), end - first - 1) < chanceOfFalseRun;
    }

    bool isContradicted(int first, int end) {
        const double value = series_.value[first];
        const double noise = expectations_.noise(series_.site[first]);
        std::vector<double> levels;
        for (int i = first; i < end; ++i) {
            if (expectations_.witnessCount(i) > 0)
                levels.push_back(expectations_.regional(i));
        }
        if (levels.size() < 3)
            return false;
        if (isDetectionLimit(value))
            return quantileOf(levels, 0.25) > value + 3 * noise;
        const double change = quantileOf(levels, 0.9) - quantileOf(levels, 0.1);
        return change > std::max(5 * tolerance_, noise / 2) || std::abs(medianOf(levels) - value) > 3 * noise;
    }

    /// Whether this is a low value that several sites come down to and leave again, as they do at a detection limit.
    bool isDetectionLimit(double value) {
        if (expectations_.scale().additive || value > expectations_.scale().typical)
            return false;
        if (siteFloors_.empty()) {
            for (int site = 0; site < series_.siteCount(); ++site) {
                const auto [low, high] = std::minmax_element(series_.value.begin() + series_.start[site],
                                                             series_.value.begin() + series_.start[site + 1]);
                siteFloors_.push_back(*high - *low > tolerance_ ? *low : infinity);
            }
            std::sort(siteFloors_.begin(), siteFloors_.end());
        }
        return std::upper_bound(siteFloors_.begin(), siteFloors_.end(), value + tolerance_) -
                   std::lower_bound(siteFloors_.begin(), siteFloors_.end(), value - tolerance_) >=
               std::max(2, series_.siteCount() / 10);
    }

    const SiteSeries& series_;
    const Expectations& expectations_;
    double tolerance_;
    std::vector<int> repeats_;
    double usualRate_ = 0;
    std::vector<double> siteFloors_;
};

} // namespace

void flagStuckRuns(const SiteSeries& series, const Expectations& expectations, Faults& faults) {
    StuckRuns(series, expectations, 0).flag(5, faults);
    // A dead instrument may still jitter, by far less than the air changes from one reading to the next.
    std::vector<double> changes;
    for (int i = 1; i < series.size(); ++i) {
        if (series.site[i] == series.site[i - 1])
            changes.push_back(std::abs(series.value[i] - series.value[i - 1]));
    }
    if (const double usualChange = medianOf(std::move(changes)); usualChange > 0) {
        for (const double share : {0.13, 0.34})
            StuckRuns(series, expectations, share * usualChange).flag(10, faults);
    }
}

} // namespace aerofuse
