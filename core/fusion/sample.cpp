#include "core/fusion/sample.h"

#include <set>

namespace aerofuse::automatic {

namespace {

constexpr int shortestStretch = 4;

/// The days on which the reference network reports and each source varies.
std::vector<Day> tellingDays(const Table& rows, const Terms& terms) {
    std::set<Day> days;
    for (const int row : terms.networks.referenceRows(rows))
        days.insert(rows.day[row]);
    for (const std::string& source : terms.sources) {
        std::map<Day, double> first;
        std::set<Day> varying;
        for (const int row : rows.completeRows({source})) {
            const double value = rows.numbers(source)[row];
            if (first.emplace(rows.day[row], value).first->second != value && days.count(rows.day[row]) > 0)
                varying.insert(rows.day[row]);
        }
        days = std::move(varying);
    }
    return {days.begin(), days.end()};
}

} // namespace

Sample::Sample(const TablePtr& all, const Terms& terms) : rows(all) {
    constexpr double wantedRows = 5000;
    const std::set<Day> days(all->day.begin(), all->day.end());
    const int wantedDays = std::max(static_cast<int>(wantedRows / all->rowCount() * sizeOf(days)), 2 * shortestStretch);
    if (1.5 * wantedDays >= sizeOf(days))
        return;
    take(all, {days.begin(), days.end()}, wantedDays);
    if (sizeOf(tellingDays(*rows, terms)) >= shortestStretch)
        return;
    rows = all;
    trueDays.clear();
    if (const std::vector<Day> telling = tellingDays(*all, terms); sizeOf(telling) >= shortestStretch)
        take(all, telling, std::min(wantedDays, sizeOf(telling)));
}

void Sample::take(const TablePtr& all, const std::vector<Day>& days, int wantedDays) {
    constexpr int mostStretches = 8;
    constexpr int daysBetween = 3;
    const int stretches = std::min(wantedDays / shortestStretch, mostStretches);
    const int length = wantedDays / stretches;
    std::map<Day, Day> moved;
    Day next = days.front();
    for (int stretch = 0; stretch < stretches; ++stretch) {
        const int first = (2 * stretch + 1) * (sizeOf(days) - stretches * length) / (2 * stretches) + stretch * length;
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
