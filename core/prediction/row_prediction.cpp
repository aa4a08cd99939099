#include "core/prediction/row_prediction.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <tuple>

namespace aerofuse {
namespace {

/// Rows laid out as places × days. A row that repeats a site and day takes a further place.
class RowBlock final : public PredictorSource {
public:
    RowBlock(const Table& table, const std::vector<StackPtr>& stacks) : table_(table), stacks_(stacks) {}

    int placeCount() const { return sizeOf(places_); }
    void addPlace(const Place& place) { places_.push_back(place); }
    void addRow(int row) { entries_[table_.day[row]].push_back({placeCount() - 1, row}); }

    void read(const std::string& name, Day day, double* values) const override {
        std::fill(values, values + placeCount(), missing);
        const auto found = entries_.find(day);
        if (found == entries_.end() || table_.findColumn(name) == nullptr)
            return;
        const std::vector<double>& numbers = table_.numbers(name);
        for (const RowEntry& entry : found->second)
            values[entry.place] = numbers[entry.row];
    }

    bool lacksDay(const std::string& name, Day day) const override { return lacksBand(stacks_, name, day); }

    void request(const std::function<void(const ForecastRequest&, const RowsOfDays&)>& serve, const Task& task) const {
        // A few places get all their days at once, since some models do their whole work anew for each request.
        const int daysPerRequest = 512 * placesPerRequest / placeCount();
        for (auto next = entries_.begin(); next != entries_.end();) {
            ForecastRequest request{places_, {}, *this};
            RowsOfDays rows;
            for (; next != entries_.end() && sizeOf(request.days) < daysPerRequest; ++next) {
                request.days.push_back(next->first);
                rows.push_back(&next->second);
            }
            serve(request, rows);
            task.advance(static_cast<double>(request.days.size()) / sizeOf(entries_));
        }
    }

private:
    const Table& table_;
    const std::vector<StackPtr>& stacks_;
    std::vector<Place> places_;
    std::map<Day, std::vector<RowEntry>> entries_;
};

std::vector<RowBlock> blocksOf(const Table& table, const std::vector<StackPtr>& stacks) {
    std::vector<int> order(table.day.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<int> repeat(order.size(), 0);
    // Sites of one region go together, as they need the same few of a large network's patches.
    constexpr double regionKm = 250;
    std::vector<std::array<long, 3>> regions;
    for (const Place& place : table.sitePlaces())
        regions.push_back(
            {std::lround(place.x / regionKm), std::lround(place.y / regionKm), std::lround(place.z / regionKm)});
    std::vector<int> byRegion(regions.size());
    std::iota(byRegion.begin(), byRegion.end(), 0);
    std::stable_sort(byRegion.begin(), byRegion.end(), [&](int a, int b) { return regions[a] < regions[b]; });
    std::vector<int> rank(regions.size());
    for (int i = 0; i < sizeOf(rank); ++i)
        rank[byRegion[i]] = i;
    const auto sortRows = [&] {
        std::sort(order.begin(), order.end(), [&](int a, int b) {
            return std::tie(rank[table.site[a]], repeat[a], table.day[a], a) <
                   std::tie(rank[table.site[b]], repeat[b], table.day[b], b);
        });
    };
    sortRows();
    for (int i = 1; i < sizeOf(order); ++i) {
        if (table.site[order[i]] == table.site[order[i - 1]] && table.day[order[i]] == table.day[order[i - 1]])
            repeat[order[i]] = repeat[order[i - 1]] + 1;
    }
    sortRows();

    std::vector<RowBlock> blocks;
    int previous = -1;
    for (const int row : order) {
        if (previous < 0 || table.site[row] != table.site[previous] || repeat[row] != repeat[previous]) {
            if (blocks.empty() || blocks.back().placeCount() == placesPerRequest)
                blocks.emplace_back(table, stacks);
            blocks.back().addPlace(placeOf(table.sites[table.site[row]].position));
        }
        blocks.back().addRow(row);
        previous = row;
    }
    return blocks;
}

} // namespace

void requestRows(const Table& rows, const std::function<void(const ForecastRequest&, const RowsOfDays&)>& serve,
                 const Task& task, const std::vector<StackPtr>& stacks) {
    const std::vector<RowBlock> blocks = blocksOf(rows, stacks);
    task.forEach(sizeOf(blocks), [&](int block) { blocks[block].request(serve, task.part(1.0 / sizeOf(blocks))); });
}

void predictRows(const Forecaster& forecaster, const Table& rows,
                 const std::function<void(int row, const Mixture&)>& take, const Task& task,
                 const std::vector<StackPtr>& stacks) {
    const auto serve = [&](const ForecastRequest& request, const RowsOfDays& entries) {
        const Forecast forecast = forecaster.forecast(request);
        for (int day = 0; day < sizeOf(entries); ++day) {
            for (const RowEntry& entry : *entries[day])
                take(entry.row, forecast.at(day, entry.place));
        }
    };
    requestRows(rows, serve, task, stacks);
}

} // namespace aerofuse
