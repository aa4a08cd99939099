#include "core/families/spacetime/episodes.h"

#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse::spacetime {
namespace {

/// Marks the rows of one network that one variable puts in an episode, and returns the network's ceiling.
double markEpisodes(const std::vector<Station>& stations, const std::vector<int>& stationOfRow, int network,
                    const Vector& values, std::vector<bool>& holds) {
    constexpr double sdsAbove = 5;
    std::vector<std::vector<double>> byStation(stations.size());
    std::vector<double> all;
    for (int row = 0; row < sizeOf(stationOfRow); ++row) {
        // A source's gaps are exact zeros.
        if (stations[stationOfRow[row]].network == network && values[row] != 0)
            all.push_back(byStation[stationOfRow[row]].emplace_back(values[row]));
    }
    if (all.empty())
        return infinity;
    // Quantiles up to the 80th are what an episode leaves alone. A normal variable has that one 0.84 SDs up.
    const double median = quantileOf(all, 0.5);
    const double margin = sdsAbove * (quantileOf(all, 0.8) - median) / 0.84;
    if (!(margin > 0))
        return infinity;
    std::vector<double> ceilings(stations.size(), infinity);
    for (int station = 0; station < sizeOf(stations); ++station) {
        if (!byStation[station].empty())
            ceilings[station] = std::max(median, quantileOf(std::move(byStation[station]), 0.5)) + margin;
    }
    for (int row = 0; row < sizeOf(stationOfRow); ++row)
        holds[row] = holds[row] || (values[row] != 0 && values[row] > ceilings[stationOfRow[row]]);
    return median + margin;
}

} // namespace

Episodes findEpisodes(const std::vector<Station>& stations, const std::vector<int>& stationOfRow, const Matrix& columns,
                      int sourceCount) {
    Episodes episodes{std::vector<bool>(stationOfRow.size(), false)};
    int networks = 0;
    for (const Station& station : stations)
        networks = std::max(networks, station.network + 1);
    for (int network = 0; network < networks; ++network) {
        const double ceiling =
            markEpisodes(stations, stationOfRow, network, columns.row(columns.rows() - 1), episodes.holds);
        episodes.ceiling = network == 0 ? ceiling : episodes.ceiling;
        for (int source = 1; source <= sourceCount; ++source)
            markEpisodes(stations, stationOfRow, network, columns.row(source), episodes.holds);
    }
    return episodes;
}

} // namespace aerofuse::spacetime
