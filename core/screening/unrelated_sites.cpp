#include "core/screening/checks.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr int fewestCommonDays = 20;
/// Each suspect is compared with every other site, so only the oddest are.
constexpr int mostSuspects = 16;
/// Day-to-day weather is not shared as closely over this distance as between neighbours.
constexpr double unrelatedKm = 700;

/// The correlation of two series whose means are zero.
struct CrossProducts {
    int days = 0;
    double products = 0;
    double firstSquares = 0;
    double secondSquares = 0;

    void add(double first, double second) {
        if (std::isnan(first) || std::isnan(second))
            return;
        ++days;
        products += first * second;
        firstSquares += first * first;
        secondSquares += second * second;
    }
    /// NaN for too few days.
    double correlation() const {
        return days < fewestCommonDays ? missing : products / std::sqrt(firstSquares * secondSquares);
    }
    /// Fisher's transformation, whose standard error is about one over the root of the days.
    double strength() const { return std::atanh(std::clamp(correlation(), -0.99, 0.99)); }
};

/// Takes away each site's running mean, since all places share the seasons, and pulls in the spikes.
std::vector<double> anomaliesOf(const SiteSeries& series, std::vector<double> values) {
    constexpr int reachInDays = 15;
    std::vector<double> anomalies(values.size(), missing);
    for (int site = 0; site < series.siteCount(); ++site) {
        const int end = series.start[site + 1];
        double sum = 0;
        double sizes = 0;
        int count = 0;
        int known = 0;
        const auto tally = [&](int i, int sign) {
            sum += std::isnan(values[i]) ? 0 : sign * values[i];
            count += std::isnan(values[i]) ? 0 : sign;
        };
        for (int i = series.start[site], from = i, to = i; i < end; ++i) {
            for (; to < end && series.day[to] <= series.day[i] + reachInDays; ++to)
                tally(to, 1);
            for (; series.day[from] < series.day[i] - reachInDays; ++from)
                tally(from, -1);
            if (count >= 4 && !std::isnan(values[i])) {
                anomalies[i] = values[i] - sum / count;
                sizes += std::abs(anomalies[i]);
                ++known;
            }
        }
        for (int i = series.start[site]; known > 0 && i < end; ++i)
            anomalies[i] = std::clamp(anomalies[i], -3 * sizes / known, 3 * sizes / known);
    }
    return anomalies;
}

class UnrelatedSites {
public:
    UnrelatedSites(const SiteSeries& series, const Expectations& expectations)
        : series_(series), withRegion_(series.siteCount()) {
        std::vector<double> own(series.size(), missing);
        std::vector<double> regional(series.size(), missing);
        for (int i = 0; i < series.size(); ++i) {
            if (expectations.isWitness(i) && expectations.witnessCount(i) >= 3) {
                own[i] = expectations.stable(i);
                regional[i] = own[i] - expectations.departure(i);
            }
        }
        anomalies_ = anomaliesOf(series, std::move(own));
        regional = anomaliesOf(series, std::move(regional));
        for (int i = 0; i < series.size(); ++i)
            withRegion_[series.site[i]].add(anomalies_[i], regional[i]);
        for (std::vector<double> source : series.sources) {
            for (double& value : source)
                value = std::clamp(value, expectations.scale().low, expectations.scale().high);
            source = anomaliesOf(series, std::move(source));
            std::vector<CrossProducts>& sites = withSources_.emplace_back(series.siteCount());
            for (int i = 0; i < series.size(); ++i)
                sites[series.site[i]].add(anomalies_[i], source[i]);
        }
    }

    /// The sites that agree with their region far less than their neighbours do.
    std::vector<int> suspects() const {
        std::vector<std::pair<double, int>> shortfalls;
        for (int site = 0; site < series_.siteCount(); ++site) {
            const double shortfall = usualAround(site, withRegion_) - withRegion_[site].strength();
            if (shortfall > 0.3 || (isRemote(site) && !std::isnan(shortfall)))
                shortfalls.emplace_back(isRemote(site) ? -infinity : -shortfall, site);
        }
        std::sort(shortfalls.begin(), shortfalls.end());
        std::vector<int> sites(std::min(sizeOf(shortfalls), mostSuspects));
        for (int k = 0; k < sizeOf(sites); ++k)
            sites[k] = shortfalls[k].second;
        return sites;
    }

    Fault faultOf(int site) const {
        const std::vector<CrossProducts> others = agreementsWith(site);
        const std::vector<int>& nearby = series_.nearby[site];
        const double reach = 1.5 * kmBetween(site, nearby[std::min(sizeOf(nearby), neighbourCount / 2) - 1]);
        double near = withRegion_[site].strength();
        int twin = -1;
        for (int other = 0; other < series_.siteCount(); ++other) {
            if (other == site || std::isnan(others[other].strength()))
                continue;
            if (kmBetween(site, other) <= reach)
                near = std::max(near, others[other].strength());
            if (twin < 0 || surely(others[other]) > surely(others[twin]))
                twin = other;
        }
        if (twin < 0)
            return Fault::none;
        const CrossProducts& best = others[twin];
        // A summit resembles other summits, but not the valleys around them.
        std::vector<double> there;
        for (const int other : series_.nearby[twin]) {
            if (other != site && !std::isnan(others[other].strength()) && there.size() < 3)
                there.push_back(others[other].strength());
        }
        const bool belongsThere = best.correlation() > 0.7 && best.strength() > usualAround(twin, withRegion_) - 0.4 &&
                                  (isRemote(site) || medianOf(there) > near);
        const double usual = usualAround(site, withRegion_);
        if (belongsThere && isRemote(site) && surely(best) > 0.5)
            return Fault::mislocated;
        // A coast or a hill may have closer kin elsewhere, but its neighbours do not contradict it.
        if (std::tanh(near) > 0.8 || followsSource(site))
            return Fault::none;
        if (belongsThere && surely(best) > near + 0.15)
            return Fault::mislocated;
        const double error = 1 / std::sqrt(withRegion_[site].days);
        const bool followsNothing = withRegion_[site].days >= 3 * fewestCommonDays && usual > 1 &&
                                    near < 0.1 + 1.5 * error && persistence(site) < 0.1 + 2 * error;
        return followsNothing && !isOutlying(site) ? Fault::erratic : Fault::none;
    }

private:
    /// The best of many correlations flatters, so each is taken three standard errors lower.
    static double surely(const CrossProducts& agreement) {
        return agreement.strength() - 3 / std::sqrt(agreement.days);
    }

    double kmBetween(int site, int other) const { return chordKm(series_.places[site], series_.places[other]); }
    /// The distance to its third neighbour.
    double spacing(int site) const { return kmBetween(site, series_.nearby[site][2]); }

    bool isRemote(int site) const {
        const int nearest = series_.nearby[site].front();
        return kmBetween(site, nearest) > std::max(unrelatedKm, 5 * spacing(nearest));
    }

    /// Whether it is much further from its neighbours than they are from theirs, as on an island.
    bool isOutlying(int site) const {
        const std::vector<int>& nearby = series_.nearby[site];
        return spacing(site) > 3 * medianOf({spacing(nearby[0]), spacing(nearby[1]), spacing(nearby[2])});
    }

    /// Real air resembles the day before, even in a valley with weather of its own.
    double persistence(int site) const {
        CrossProducts agreement;
        for (int i = series_.start[site] + 1; i < series_.start[site + 1]; ++i)
            agreement.add(anomalies_[i - 1], anomalies_[i]);
        return agreement.strength();
    }

    double usualAround(int site, const std::vector<CrossProducts>& agreements) const {
        std::vector<double> strengths;
        for (const int other : series_.nearby[site]) {
            if (!std::isnan(agreements[other].strength()) && sizeOf(strengths) < neighbourCount)
                strengths.push_back(agreements[other].strength());
        }
        return medianOf(std::move(strengths));
    }

    /// Whether a source that is of use nearby describes this site as well as it does the neighbours.
    bool followsSource(int site) const {
        return std::any_of(withSources_.begin(), withSources_.end(), [&](const std::vector<CrossProducts>& sites) {
            return sites[site].strength() > std::max(0.4, 0.9 * usualAround(site, sites));
        });
    }

    std::vector<CrossProducts> agreementsWith(int site) const {
        const DayRange days{series_.day[series_.start[site]], series_.day[series_.start[site + 1] - 1]};
        std::vector<double> byDay(days.length(), missing);
        for (int i = series_.start[site]; i < series_.start[site + 1]; ++i)
            byDay[series_.day[i] - days.first] = anomalies_[i];
        std::vector<CrossProducts> agreements(series_.siteCount());
        for (int other = 0; other < series_.siteCount(); ++other) {
            CrossProducts agreement;
            for (int i = series_.start[other]; i < series_.start[other + 1]; ++i) {
                if (days.contains(series_.day[i]))
                    agreement.add(byDay[series_.day[i] - days.first], anomalies_[i]);
            }
            agreements[other] = agreement;
        }
        return agreements;
    }

    const SiteSeries& series_;
    std::vector<double> anomalies_;
    std::vector<CrossProducts> withRegion_;
    std::vector<std::vector<CrossProducts>> withSources_;
};

} // namespace

void flagUnrelatedSites(const SiteSeries& series, const Expectations& expectations, Faults& faults) {
    if (series.siteCount() < 5)
        return;
    const UnrelatedSites sites(series, expectations);
    for (const int site : sites.suspects()) {
        const Fault fault = sites.faultOf(site);
        std::replace(faults.begin() + series.start[site], faults.begin() + series.start[site + 1], Fault::none, fault);
    }
}

} // namespace aerofuse
