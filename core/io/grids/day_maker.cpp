#include "core/io/grids/day_maker.h"

#include "core/base/text.h"
#include "core/io/grids/mosaic.h"
#include "core/regrid/regridding.h"

#include <algorithm>
#include <deque>

namespace aerofuse {
namespace {

/// The mean of the values that each cell of a window was given.
class CellMeans {
public:
    explicit CellMeans(const Window& window) : window_(window), sums_(window.size()), counts_(window.size()) {}

    const Window& window() const { return window_; }
    void add(Cell cell, double value) {
        if (!std::isnan(value)) {
            sums_[window_.indexOf(cell)] += value;
            ++counts_[window_.indexOf(cell)];
        }
    }
    void add(const Window& part, const std::vector<double>& values) {
        auto value = values.begin();
        for (int row = part.row; row < part.row + part.rows; ++row) {
            for (int column = part.column; column < part.column + part.columns; ++column)
                add({column, row}, *value++);
        }
    }
    std::vector<double> means() && {
        for (std::size_t cell = 0; cell < sums_.size(); ++cell)
            sums_[cell] = counts_[cell] > 0 ? sums_[cell] / counts_[cell] : missing;
        return std::move(sums_);
    }

private:
    Window window_;
    std::vector<double> sums_;
    std::vector<int> counts_;
};

class BandMaker {
public:
    using Steps = std::vector<PlannedStep>::const_iterator;

    BandMaker(const std::vector<Granule>& granules, const Lattice& lattice, const Task& task)
        : granules_(granules), lattice_(lattice), task_(task) {
        for (const Granule& granule : granules) {
            const FieldLayout& own = granule.layout;
            const Cell offset = own.isSwath() ? Cell() : offsetOn(lattice, own.lattice).value_or(Cell());
            places_.push_back({offset.column, offset.row, own.lattice.columns, own.lattice.rows});
        }
    }

    std::vector<double> make(const PlannedBand& band, DailyStatistic statistic, const Window& strip) {
        if (statistic == DailyStatistic::mean)
            return meanOf(band.steps.begin(), band.steps.end(), strip);
        const std::size_t span = hoursSpanned(statistic);
        std::vector<double> hours(strip.size() * span, missing);
        for (auto first = band.steps.begin(); first != band.steps.end();) {
            const auto hourOf = [](const PlannedStep& step) { return static_cast<int>(step.seconds / secondsPerHour); };
            const int hour = hourOf(*first);
            const auto end =
                std::find_if(first, band.steps.end(), [&](const PlannedStep& step) { return hourOf(step) != hour; });
            const std::vector<double> values = meanOf(first, end, strip);
            for (std::size_t cell = 0; cell < values.size(); ++cell)
                hours[cell * span + hour] = values[cell];
            first = end;
        }
        std::vector<double> values(strip.size());
        for (std::size_t cell = 0; cell < values.size(); ++cell)
            values[cell] = dailyValue(statistic, &hours[cell * span], 1);
        return values;
    }

private:
    /// A moment that several files hold, as the last hour of one day's file and the first of the next, counts once.
    std::vector<double> meanOf(Steps first, Steps last, const Window& strip) {
        CellMeans day(strip);
        const bool oneMoment = first->seconds == std::prev(last)->seconds;
        for (auto end = first; first != last; first = end) {
            end = std::find_if(first, last, [&](const PlannedStep& step) { return step.seconds != first->seconds; });
            if (oneMoment || end - first == 1 || granules_[first->granule].layout.isSwath())
                std::for_each(first, end, [&](const PlannedStep& step) { addStep(step, day); });
            else
                day.add(strip, meanOf(first, end, strip));
        }
        return std::move(day).means();
    }

    void addStep(const PlannedStep& step, CellMeans& means) {
        task_.checkCancelled();
        if (granules_[step.granule].layout.isSwath()) {
            addPixels(field(step.granule), step.step, means);
            return;
        }
        const Window& place = places_[step.granule];
        if (const Window part = sharedWindow(place, means.window()); part.size() > 0)
            means.add(part, field(step.granule)
                                .read(step.step,
                                      {part.column - place.column, part.row - place.row, part.columns, part.rows}));
    }

    void addPixels(Field& swath, int step, CellMeans& means) const {
        std::vector<double> values = swath.read(step, swath.layout.whole());
        std::vector<Point> positions = swath.positions();
        std::size_t valid = 0;
        for (std::size_t pixel = 0; pixel < values.size(); ++pixel) {
            if (!std::isnan(values[pixel])) {
                values[valid] = values[pixel];
                positions[valid++] = positions[pixel];
            }
        }
        positions.resize(valid);
        lattice_.projection->fromLonLat(positions);
        for (std::size_t pixel = 0; pixel < valid; ++pixel) {
            const std::optional<Cell> cell = lattice_.cellAt(lattice_.positionOf(positions[pixel]));
            if (cell && sharedWindow({cell->column, cell->row, 1, 1}, means.window()).size() > 0)
                means.add(*cell, values[pixel]);
        }
    }

    /// Keeps the last few files open, since the steps of one day seldom come from more.
    Field& field(int granule) {
        constexpr std::size_t mostOpen = 3;
        for (const auto& [index, field] : open_) {
            if (index == granule)
                return *field;
        }
        if (open_.size() == mostOpen)
            open_.pop_front();
        return *open_.emplace_back(granule, granules_[granule].open()).second;
    }

    const std::vector<Granule>& granules_;
    const Lattice& lattice_;
    const Task& task_;
    std::vector<Window> places_; ///< Where each gridded granule lies on the lattice.
    std::deque<std::pair<int, std::unique_ptr<Field>>> open_;
};

std::vector<Window> stripsOf(const Lattice& lattice, DailyStatistic statistic) {
    const int mostCells = statistic == DailyStatistic::mean ? 1 << 22 : 1 << 19;
    const int height = stackTileSide * std::max(1, mostCells / stackTileSide / lattice.columns);
    std::vector<Window> strips;
    for (int row = 0; row < lattice.rows; row += height)
        strips.push_back({0, row, lattice.columns, std::min(height, lattice.rows - row)});
    return strips;
}

} // namespace

void writeDays(const std::vector<Granule>& granules, const DayPlan& plan, const Target& target, StackSink& sink,
               const Task& task) {
    BandMaker maker(granules, target.lattice, task);
    const std::vector<Window> strips = stripsOf(target.lattice, plan.statistic);
    std::vector<std::string> empty;
    for (int band = 0; band < sizeOf(plan.bands); ++band) {
        bool hasValue = false;
        for (const Window& strip : strips) {
            const std::vector<double> values = maker.make(plan.bands[band], plan.statistic, strip);
            hasValue =
                hasValue || std::any_of(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
            writeWindow(sink, band, strip, values, target.mask);
            task.advance(1.0 / sizeOf(strips) / sizeOf(plan.bands));
        }
        if (!hasValue)
            empty.push_back(plan.bands[band].label);
    }
    if (empty.size() == plan.bands.size())
        task.warning("No cell has a value, as at night or under cloud. Check QUALITY and the area.");
    else if (!empty.empty())
        task.info(text("No cell has a value on ", counted(empty.size(), "day"), ": ", quotedList(empty, 5), "."));
}

} // namespace aerofuse
