#include "core/models/automatic/sample.h"

#include <set>

namespace aerofuse::automatic {

Sample::Sample(const TablePtr& all) : rows(all) {
    constexpr double wantedRows = 5000;
    constexpr int shortestStretch = 4;
    constexpr int mostStretches = 8;
    constexpr int daysBetween = 3;
    const std::set<Day> distinct(all->day.begin(), all->day.end());
    const std::vector<Day> days(distinct.begin(), distinct.end());
    const int wantedDays = std::max(static_cast<int>(wantedRows / all->rowCount() * sizeOf(days)), 2 * shortestStretch);
    if (1.5 * wantedDays >= sizeOf(days))
        return;

    const int stretches = std::min(wantedDays / shortestStretch, mostStretches);
    const int length = wantedDays / stretches;
    std::map<Day, Day> moved;
    Day next = days.front();
    for (int stretch = 0; stretch < stretches; ++stretch) {
        const int first = (2 * stretch + 1) * sizeOf(days) / (2 * stretches) - length / 2;
        for (int i = first; i < first + length; ++i)
            trueDays[moved[days[i]] = next + days[i] - days[first]] = days[i];
        next = trueDays.rbegin()->first + daysBetween + 1;
    }
    std::vector<int> kept;
    for (int row = 0; row < all->rowCount(); ++row) {
        if (moved.count(all->day[row]) > 0)
            kept.push_back(row);
    }
    Table sampled = all->select(kept);
    for (Day& day : sampled.day)
        day = moved[day];
    rows = std::make_shared<Table>(std::move(sampled));
}

} // namespace aerofuse::automatic
