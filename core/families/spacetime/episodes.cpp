#include "core/families/spacetime/episodes.h"

#include "core/base/lists.h"
#include "core/stats/correlation.h"
#include "core/stats/descriptive.h"

#include <algorithm>
#include <map>
#include <set>

namespace aerofuse::spacetime {
namespace {

/// The rows of one network that one variable puts in an episode.
struct HighRows {
    std::vector<int> rows;
    double ceiling = infinity; ///< Of a typical station.
};

/// `own` are the network's rows that have the variable, in order of day.
HighRows highRowsOf(const std::vector<int>& own, const std::vector<int>& stationOfRow, const Vector& values) {
    constexpr double sdsAbove = 5;
    const std::vector<double> all = listOf(own, [&](int row) { return values[row]; });
    if (all.empty())
        return {};
    // Quantiles up to the 80th are what an episode leaves alone. A normal variable has that one 0.84 SDs up.
    const double median = quantileOf(all, 0.5);
    const double margin = sdsAbove * (quantileOf(all, 0.8) - median) / 0.84;
    if (!(margin > 0))
        return {};
    std::map<int, std::vector<int>> ofStation;
    for (int i = 0; i < sizeOf(own); ++i)
        ofStation[stationOfRow[own[i]]].push_back(i);
    HighRows high{{}, median + margin};
    for (const auto& [station, entries] : ofStation) {
        // A monitor that stood for a small part of the record, perhaps for a fire, has no usual level of its own.
        const bool lasted = 4 * (entries.back() - entries.front() + sizeOf(ofStation)) >= sizeOf(own);
        const double usual = lasted ? quantileOf(listOf(entries, [&](int i) { return all[i]; }), 0.5) : median;
        for (const int i : entries) {
            if (all[i] > std::max(median, usual) + margin)
                high.rows.push_back(own[i]);
        }
    }
    return high;
}

/// Whether the readings follow a source on the rows where it is not high. One that is near zero outside smoke has
/// nothing but its high rows to be calibrated by.
bool informsOrdinaryRows(std::vector<int> own, const HighRows& high, const Vector& source, const Vector& readings) {
    constexpr double leastCorrelation = 0.15;
    const std::set<int> left(high.rows.begin(), high.rows.end());
    own.erase(std::remove_if(own.begin(), own.end(), [&](int row) { return left.count(row) > 0; }), own.end());
    return std::abs(pearsonOf(listOf(own, [&](int row) { return source[row]; }),
                              listOf(own, [&](int row) { return readings[row]; }))) > leastCorrelation;
}

} // namespace

Episodes findEpisodes(const std::vector<Station>& stations, const std::vector<int>& stationOfRow, const Matrix& columns,
                      int sourceCount) {
    Episodes episodes{std::vector<bool>(stationOfRow.size(), false)};
    int networks = 0;
    for (const Station& station : stations)
        networks = std::max(networks, station.network + 1);
    const Vector readings = columns.row(columns.rows() - 1);
    for (int network = 0; network < networks; ++network) {
        for (int source = 0; source <= sourceCount; ++source) {
            const Vector values = source == 0 ? readings : Vector(columns.row(source));
            std::vector<int> own;
            for (int row = 0; row < sizeOf(stationOfRow); ++row) {
                // A source's gaps are exact zeros.
                if (stations[stationOfRow[row]].network == network && (source == 0 || values[row] != 0))
                    own.push_back(row);
            }
            const HighRows high = highRowsOf(own, stationOfRow, values);
            episodes.ceiling = network == 0 && source == 0 ? high.ceiling : episodes.ceiling;
            if (high.rows.empty() || (source > 0 && !informsOrdinaryRows(own, high, values, readings)))
                continue;
            for (const int row : high.rows)
                episodes.holds[row] = true;
        }
    }
    return episodes;
}

} // namespace aerofuse::spacetime
