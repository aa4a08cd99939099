#include "core/screening/site_series.h"

#include "core/data/site_order.h"
#include "core/screening/nearest_sites.h"
#include "core/screening/robust.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

namespace aerofuse {
namespace {

/// Rows of nines, the codes of beta-attenuation monitors, and the ends of 16-bit integers.
bool isMissingValueCode(double value) {
    const double size = std::abs(value);
    if (size < 98)
        return false;
    const auto codes = {99.9,   99.99,  888.0,  985.0,   995.0,   998.0,   999.0,   999.9,   999.99,  8888.0,
                        9998.0, 9999.0, 9999.9, 9999.99, 32767.0, 32768.0, 65535.0, 99999.0, 99999.9, 999999.0};
    // The tolerance is for a number that was once stored in single precision.
    return value == -99 ||
           std::any_of(codes.begin(), codes.end(), [&](double code) { return std::abs(size - code) < 1e-7 * code; });
}

void arrangeBySite(const Table& table, SiteSeries& series) {
    std::vector<int> order(table.sites.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return siteBefore(table.sites[a], table.sites[b]); });
    std::vector<int> next(order.size());
    for (int row = 0; row < table.rowCount(); ++row)
        next[table.site[row]] += std::isfinite(table.value[row]) ? 1 : 0;
    series.start = {0};
    for (const int site : order) {
        const int count = std::exchange(next[site], series.start.back());
        if (count == 0)
            continue;
        series.site.insert(series.site.end(), count, series.siteCount());
        series.places.push_back(placeOf(table.sites[site].position));
        series.start.push_back(sizeOf(series.site));
    }
    series.row.resize(series.site.size());
    for (int row = 0; row < table.rowCount(); ++row) {
        if (std::isfinite(table.value[row]))
            series.row[next[table.site[row]]++] = row;
    }
    if (!std::is_sorted(table.day.begin(), table.day.end())) {
        for (int site = 0; site < series.siteCount(); ++site)
            std::sort(series.row.begin() + series.start[site], series.row.begin() + series.start[site + 1],
                      [&](int a, int b) { return table.day[a] < table.day[b]; });
    }
    for (const int row : series.row) {
        series.day.push_back(table.day[row]);
        series.value.push_back(table.value[row]);
        series.codeLike.push_back(isMissingValueCode(table.value[row]));
    }
}

std::vector<std::vector<int>> readingsByDay(const SiteSeries& series) {
    const auto [first, last] = std::minmax_element(series.day.begin(), series.day.end());
    std::vector<int> entryOf(*last - *first + 1, -1);
    std::vector<std::vector<int>> days;
    for (int i = 0; i < series.size(); ++i) {
        int& entry = entryOf[series.day[i] - *first];
        if (entry < 0) {
            entry = sizeOf(days);
            days.emplace_back();
        }
        days[entry].push_back(i);
    }
    return days;
}

void findNeighbours(SiteSeries& series, const std::vector<std::vector<int>>& days, const Task& task) {
    std::vector<int> all(series.siteCount());
    std::iota(all.begin(), all.end(), 0);
    const NearestSites network(series.places, all);
    const int listed = days.size() == 1 ? neighbourCount : 4 * neighbourCount;
    for (const int site : all)
        series.nearby.push_back(network.around(site, listed));

    series.neighbours.resize(series.size());
    std::vector<int> readingAt(all.size(), -1);
    for (const std::vector<int>& readings : days) {
        task.checkCancelled();
        std::vector<int> reporting;
        for (const int i : readings) {
            readingAt[series.site[i]] = i;
            reporting.push_back(series.site[i]);
        }
        const int wanted = std::min(neighbourCount, sizeOf(readings) - 1);
        const auto firstReporting = [&](const std::vector<int>& sites) {
            Neighbours found;
            for (auto site = sites.begin(); site != sites.end() && found.count < wanted; ++site) {
                if (readingAt[*site] >= 0)
                    found.readings[found.count++] = readingAt[*site];
            }
            return found;
        };
        // The day needs a tree of its own only where most of the nearby sites are silent.
        std::optional<NearestSites> today;
        for (const int i : readings) {
            series.neighbours[i] = firstReporting(series.nearby[series.site[i]]);
            if (series.neighbours[i].count == wanted)
                continue;
            if (!today)
                today.emplace(series.places, reporting);
            series.neighbours[i] = firstReporting(today->around(series.site[i], wanted));
        }
        for (const int site : reporting)
            readingAt[site] = -1;
    }
}

/// Uncorrected sensors may read in any unit, so each network is divided by the median ratio of its daily medians to
/// the reference's.
void removeNetworkGains(SiteSeries& series, const std::vector<std::vector<int>>& days, const Column& labels,
                        const std::string& reference) {
    std::map<std::string, int> numbers{{reference, 0}, {"", 0}};
    std::vector<int> networkOf(series.siteCount());
    for (int site = 0; site < series.siteCount(); ++site)
        networkOf[site] = numbers.emplace(labels.label(series.row[series.start[site]]), sizeOf(numbers)).first->second;
    std::vector<std::vector<double>> ratios(numbers.size());
    for (const std::vector<int>& readings : days) {
        std::vector<std::vector<double>> values(numbers.size());
        for (const int i : readings) {
            if (!series.codeLike[i])
                values[networkOf[series.site[i]]].push_back(series.value[i]);
        }
        const double level = medianOf(values[0]);
        for (int network = 1; network < sizeOf(values); ++network) {
            // One or two instruments cannot vouch for their own scale.
            if (const double own = medianOf(values[network]); level > 0 && own > 0 && values[network].size() > 2)
                ratios[network].push_back(own / level);
        }
    }
    std::vector<double> gains(ratios.size());
    std::transform(ratios.begin(), ratios.end(), gains.begin(),
                   [](const std::vector<double>& each) { return each.empty() ? 1 : medianOf(each); });
    for (int site = 0; site < series.siteCount(); ++site)
        series.gain[site] = gains[networkOf[site]];
    for (int i = 0; i < series.size(); ++i)
        series.value[i] /= series.gain[series.site[i]];
}

/// The interquartile range. For a source that is mostly zero, as smoke is, the mean distance from the median.
double spreadAbout(double median, const std::vector<double>& values) {
    const double quartiles = quantileOf(values, 0.75) - quantileOf(values, 0.25);
    if (quartiles > 0)
        return quartiles;
    return std::accumulate(values.begin(), values.end(), 0.0,
                           [&](double sum, double value) { return sum + std::abs(value - median); }) /
           sizeOf(values);
}

void addSource(SiteSeries& series, const std::vector<double>& column) {
    const double typical = series.typicalSize();
    std::vector<double> source(series.size());
    std::vector<double> present;
    std::vector<double> readings;
    for (int i = 0; i < series.size(); ++i) {
        source[i] = std::isfinite(column[series.row[i]]) ? column[series.row[i]] : missing;
        if (!std::isnan(source[i]) && !series.codeLike[i] && std::abs(series.value[i]) <= grossRatio * typical) {
            present.push_back(source[i]);
            readings.push_back(series.value[i]);
        }
    }
    const double from = medianOf(present);
    const double to = medianOf(readings);
    const double slope = spreadAbout(to, readings) / spreadAbout(from, present);
    if (!std::isfinite(slope))
        return;
    for (double& value : source)
        value = to + slope * (value - from);
    series.sources.push_back(std::move(source));
}

} // namespace

double SiteSeries::typicalSize() const {
    std::vector<double> sizes;
    for (int i = 0; i < size(); ++i) {
        if (!codeLike[i] && value[i] != 0)
            sizes.push_back(std::abs(value[i]));
    }
    return medianOf(std::move(sizes));
}

SiteSeries siteSeriesOf(const Table& table, const std::vector<std::string>& sources, const Networks& networks,
                        const Task& task) {
    SiteSeries series;
    arrangeBySite(table, series);
    const std::vector<std::vector<int>> days = readingsByDay(series);
    findNeighbours(series, days, task);
    series.gain.assign(series.siteCount(), 1);
    if (const Column* labels = networks.field.empty() ? nullptr : table.findColumn(networks.field))
        removeNetworkGains(series, days, *labels, networks.reference);
    for (const std::string& name : sources)
        addSource(series, table.numbers(name));
    return series;
}

} // namespace aerofuse
