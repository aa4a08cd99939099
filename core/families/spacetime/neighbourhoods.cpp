#include "core/families/spacetime/neighbourhoods.h"

#include <algorithm>

namespace aerofuse::spacetime {

std::vector<Neighbourhood> neighbourhoodsOf(const Observations& observations, NeighbourhoodSize size,
                                            const Task& task) {
    const int count = sizeOf(observations.stations);
    std::vector<Neighbourhood> all;
    for (Patch& patch : patchesOf(observations.stations, size, task))
        all.push_back({std::move(patch), {}, {}});

    std::vector<int> coreOf(count);
    for (int core = 0; core < sizeOf(all); ++core) {
        for (int i = 0; i < all[core].coreCount; ++i)
            coreOf[all[core].stations[i]] = core;
    }
    std::vector<std::vector<int>> rowsOf(count);
    for (int row = 0; row < observations.count(); ++row)
        rowsOf[observations.station[row]].push_back(row);

    task.forEach(sizeOf(all), [&](int index) {
        Neighbourhood& around = all[index];
        std::vector<std::array<int, 4>> ordered;
        for (int position = 0; position < sizeOf(around.stations); ++position) {
            const int member = around.stations[position];
            for (const int row : rowsOf[member])
                ordered.push_back({observations.day[row], coreOf[member], row, position});
        }
        std::sort(ordered.begin(), ordered.end());
        for (const auto& [day, core, row, position] : ordered) {
            around.rows.push_back(row);
            around.position.push_back(position);
        }
        task.checkCancelled();
    });
    return all;
}

} // namespace aerofuse::spacetime
