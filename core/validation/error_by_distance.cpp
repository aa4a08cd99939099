#include "core/validation/error_by_distance.h"

#include <algorithm>

namespace aerofuse {

void ErrorByDistance::Sums::add(const Sums& more) {
    *this = {sites + more.sites, distances + more.distances, rows + more.rows, squares + more.squares};
}

void ErrorByDistance::add(const Validation& validation) {
    const std::vector<double>& distancesKm = validation.heldOutKm;
    std::vector<Sums> bySite(distancesKm.size());
    for (const HeldOutPrediction& each : validation.models.front().predictions)
        bySite[validation.rows.site[each.row]].add({0, 0, 1, square(each.summary.mean - each.observed)});
    for (int site = 0; site < sizeOf(bySite); ++site) {
        if (bySite[site].rows > 0 && std::isfinite(distancesKm[site]))
            sites_.push_back({1, distancesKm[site], bySite[site].rows, bySite[site].squares});
    }
}

std::vector<ErrorByDistance::Sums> ErrorByDistance::curve() const {
    constexpr int fewestSites = 8;
    constexpr int mostGroups = 8;
    std::vector<Sums> sites = sites_;
    std::stable_sort(sites.begin(), sites.end(),
                     [](const Sums& a, const Sums& b) { return a.distances < b.distances; });
    const std::size_t count = std::clamp(sizeOf(sites) / fewestSites, 1, mostGroups);
    std::vector<Sums> groups(count);
    for (std::size_t i = 0; i < sites.size(); ++i)
        groups[i * count / sites.size()].add(sites[i]);
    // Adjacent violators are pooled. Each group keeps its own distance, so that a level stretch stays level.
    std::vector<std::pair<Sums, std::size_t>> pools;
    for (const Sums& group : groups) {
        pools.emplace_back(group, 1);
        while (pools.size() > 1 && pools.back().first.meanSquare() < pools.end()[-2].first.meanSquare()) {
            pools.end()[-2].first.add(pools.back().first);
            pools.end()[-2].second += pools.back().second;
            pools.pop_back();
        }
    }
    auto group = groups.begin();
    for (const auto& [pool, size] : pools) {
        for (std::size_t i = 0; i < size; ++i, ++group)
            group->squares = group->rows * pool.meanSquare();
    }
    return groups;
}

double ErrorByDistance::rmseAt(const std::vector<double>& distancesKm) const {
    if (sites_.empty() || distancesKm.empty())
        return missing;
    const std::vector<Sums> groups = curve();
    double total = 0;
    for (const double distance : distancesKm) {
        const auto above =
            std::find_if(groups.begin(), groups.end(), [&](auto& each) { return each.distance() > distance; });
        if (above == groups.begin() || above == groups.end()) {
            total += (above == groups.begin() ? groups.front() : groups.back()).meanSquare();
            continue;
        }
        const Sums& below = above[-1];
        const double share = (distance - below.distance()) / (above->distance() - below.distance());
        total += (1 - share) * below.meanSquare() + share * above->meanSquare();
    }
    return std::sqrt(total / sizeOf(distancesKm));
}

std::vector<double> heldOutDistancesKm(const Table& all, const Folds& folds, const Table& rows,
                                       const std::vector<int>& scored) {
    std::vector<int> foldOfSite(all.sites.size(), -1);
    for (int row = 0; row < all.rowCount(); ++row)
        foldOfSite[all.site[row]] = folds.foldOf(row);
    std::vector<int> wholeSite(rows.sites.size());
    for (int row = 0; row < rows.rowCount(); ++row)
        wholeSite[rows.site[row]] = all.site[scored[row]];
    const std::vector<Place> places = all.sitePlaces();
    std::vector<double> distances;
    for (const int own : wholeSite) {
        double& nearest = distances.emplace_back(foldOfSite[own] < 0 ? missing : infinity);
        for (int other = 0; other < sizeOf(places) && foldOfSite[own] >= 0; ++other) {
            if (foldOfSite[other] != foldOfSite[own])
                nearest = std::min(nearest, chordKm(places[own], places[other]));
        }
    }
    return distances;
}

} // namespace aerofuse
