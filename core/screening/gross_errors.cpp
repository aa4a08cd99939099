#include "core/screening/checks.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// Something corroborates a spike if it is itself this many times the expectation,
constexpr double raisedRatio = 2.5;
/// and the spike is at most this many times higher still.
constexpr double steepestPlume = 10;
/// Smoke this many times its surroundings would show at a third monitor, so two such spikes do not corroborate each
/// other.
constexpr double absurdRatio = 100;

class GrossErrors {
public:
    GrossErrors(const SiteSeries& series, const Expectations& expectations)
        : series_(series), expectations_(expectations), scale_(expectations.scale()), expected_(series.size()) {
        for (int i = 0; i < series.size(); ++i)
            expected_[i] = expectations.expected(i);
    }

    void flag(int site, Faults& faults) const {
        const double usual = usualLevel(site);
        for (int i = series_.start[site]; i < series_.start[site + 1]; ++i) {
            Fault fault = Fault::none;
            if (series_.codeLike[i] && isCode(i))
                fault = Fault::code;
            else if (scale_.additive)
                fault = additiveFault(i);
            else if (isSpike(i, usual))
                fault = Fault::tooHigh;
            else if (isFarBelowZero(i) || isDip(i, usual))
                fault = Fault::tooLow;
            // A wrong unit can make readings look constant, but a stuck instrument repeats itself exactly.
            const auto repeats = [&](int other) {
                return sameSite(i, other) && series_.value[other] == series_.value[i];
            };
            if (fault != Fault::none && (faults[i] == Fault::none || !(repeats(i - 1) || repeats(i + 1))))
                faults[i] = fault;
        }
    }

private:
    double noise(int i) const { return expectations_.noise(series_.site[i]); }
    /// Any ratio to an expectation near zero would be large, so a floor stands in for it.
    double level(int i) const {
        return std::max(expected_[i], std::clamp(noise(i), 0.4 * scale_.typical, scale_.typical));
    }
    double ratio(int i) const { return series_.value[i] / level(i); }
    bool isTiny(int i) const {
        return expected_[i] > scale_.typical / 10 && std::abs(series_.value[i]) * grossRatio < expected_[i];
    }
    bool sameSite(int i, int other) const {
        return other >= 0 && other < series_.size() && series_.site[other] == series_.site[i];
    }

    /// The median of the site's readings that are in proportion. NaN if none is.
    double usualLevel(int site) const {
        std::vector<double> values;
        for (int i = series_.start[site]; i < series_.start[site + 1]; ++i) {
            if (expectations_.isWitness(i) && ratio(i) < grossRatio && !isTiny(i))
                values.push_back(series_.value[i]);
        }
        return medianOf(std::move(values));
    }

    /// The highest level that a source suggests, by itself or by its excess over the neighbours.
    double highestSource(int i) const {
        double highest = -infinity;
        for (const std::vector<double>& source : series_.sources) {
            std::vector<double> around;
            for (const int other : series_.neighbours[i])
                around.push_back(source[other]);
            highest = std::fmax(highest, std::fmax(source[i], expected_[i] + source[i] - medianOf(numbersIn(around))));
        }
        return highest;
    }

    bool isCode(int i) const {
        const double value = series_.value[i];
        if (std::abs(value - expected_[i]) < 5 * noise(i))
            return false;
        if (value < 0)
            return value < 2 * std::min(expected_[i], 0.0);
        // Ordinary smoke reaches 99.9, so that needs a wider margin than 999 does.
        const double margin = value * series_.gain[series_.site[i]] < 100 ? 3 : 1.5;
        std::vector<double> plausible{std::abs(expected_[i])};
        for (const int other : series_.neighbours[i]) {
            if (expectations_.isWitness(other) && (scale_.additive || ratio(other) < grossRatio))
                plausible.push_back(series_.value[other]);
        }
        return value > margin * *std::max_element(plausible.begin(), plausible.end());
    }

    Fault additiveFault(int i) const {
        const double distance = series_.value[i] - expected_[i];
        // Without a history, a site may be a summit that is always far from its neighbours.
        const int site = series_.site[i];
        const double unit = std::max(expectations_.scatter(site),
                                     (expectations_.hasHistory(site) ? 0.03 : 0.1) * (scale_.high - scale_.low));
        if (std::abs(distance) < grossRatio * unit)
            return Fault::none;
        // A source or a neighbour that goes much of the way says that the place is different, as a summit is.
        for (const std::vector<double>& source : series_.sources) {
            if ((source[i] - expected_[i]) / distance > 0.5)
                return Fault::none;
        }
        for (const int other : series_.neighbours[i]) {
            const double share = (series_.value[other] - expected_[i]) / distance;
            if (expectations_.isWitness(other) && share > 0.2 && share < 0.8 && std::abs(distance) < absurdRatio * unit)
                return Fault::none;
        }
        return distance > 0 ? Fault::tooHigh : Fault::tooLow;
    }

    bool isSpike(int i, double usual) const {
        const double value = series_.value[i];
        if (ratio(i) < grossRatio || value < steepestPlume * usual)
            return false;
        const auto corroborates = [&](double seen) {
            return seen >= raisedRatio * level(i) && seen * steepestPlume >= value;
        };
        for (const int other : series_.neighbours[i]) {
            // A neighbour that is always high is no sign of smoke.
            if (expectations_.isWitness(other) && corroborates(series_.value[other]) &&
                series_.value[other] < absurdRatio * level(i) &&
                (ratio(other) >= raisedRatio || expectations_.regional(other) >= raisedRatio * level(i) ||
                 expectations_.witnessCount(other) <= 2))
                return false;
        }
        for (const int other : {i - 1, i + 1}) {
            if (sameSite(i, other) && expectations_.isWitness(other) && ratio(other) < grossRatio &&
                ratio(i) < absurdRatio && corroborates(series_.value[other]) && ratio(other) >= raisedRatio)
                return false;
        }
        return !corroborates(highestSource(i));
    }

    bool isFarBelowZero(int i) const {
        const double value = series_.value[i];
        return value < -std::max(scale_.high, 5 * noise(i)) && expected_[i] > value / grossRatio;
    }

    bool isDip(int i, double usual) const {
        const double size = std::abs(series_.value[i]);
        if (!isTiny(i) || size * grossRatio >= usual)
            return false;
        int alsoLow = 0;
        for (const int other : series_.neighbours[i])
            alsoLow += expectations_.isWitness(other) && series_.value[other] < expected_[i] / 5 ? 1 : 0;
        if (alsoLow > (expectations_.witnessCount(i) > 4 ? 1 : 0))
            return false;
        // A unit a thousand times too large leaves a tiny positive number, which noise about zero seldom is.
        const auto isThousandth = [&](int k) {
            return sameSite(i, k) && series_.value[k] > 0 && series_.value[k] * 200 < expected_[k];
        };
        const auto isLow = [&](int k) { return sameSite(i, k) && series_.value[k] < expected_[k] / 5; };
        if (!isThousandth(i))
            return series_.value[i] < scale_.low && expected_[i] > scale_.typical / 2 && alsoLow == 0 &&
                   !isLow(i - 1) && !isLow(i + 1) && expectations_.score(i) < -7;
        const auto repeatsFrom = [&](int k) {
            return isThousandth(k) && isThousandth(k + 1) && isThousandth(k + 2) &&
                   (series_.value[k] != series_.value[k + 1] || series_.value[k] != series_.value[k + 2]);
        };
        return expectations_.score(i) < -3 || repeatsFrom(i - 2) || repeatsFrom(i - 1) || repeatsFrom(i);
    }

    const SiteSeries& series_;
    const Expectations& expectations_;
    const ReadingScale& scale_;
    std::vector<double> expected_;
};

} // namespace

void flagGrossErrors(const SiteSeries& series, const Expectations& expectations, Faults& faults) {
    const GrossErrors errors(series, expectations);
    for (int site = 0; site < series.siteCount(); ++site)
        errors.flag(site, faults);
}

} // namespace aerofuse
