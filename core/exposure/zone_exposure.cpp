#include "core/exposure/zone_exposure.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <algorithm>

namespace aerofuse {
namespace {

using Pass = CellPeriods::Pass;

/// Weighted sums over a zone's cells, with a column per period: these figures, then the draws.
using ZoneSums = std::map<int, Eigen::MatrixXd>;
enum Row : Eigen::Index { weightRow, meanRow, aboveRow, daysRow, firstDrawRow };

ZoneSums sumWindow(CellPeriods& cells, const Target& target, const Window& window,
                   const std::vector<ZoneWeights::Entry>& ofTile, const std::vector<Period>& batch, double threshold,
                   Pass pass, const Task& task) {
    const std::vector<int> masked = target.mask.cellsIn(window);
    std::vector<std::vector<ZoneWeights::Entry>> ofCell(window.size());
    for (const ZoneWeights::Entry& entry : ofTile) {
        const Cell within{entry.cell.column - window.column, entry.cell.row - window.row};
        if (within.column >= 0 && within.column < window.columns && within.row >= 0 && within.row < window.rows)
            ofCell[window.indexOf(entry.cell)].push_back(entry);
    }
    std::vector<int> wanted;
    std::copy_if(masked.begin(), masked.end(), std::back_inserter(wanted),
                 [&](int cell) { return !ofCell[cell].empty(); });
    const CellGroup group = groupOf(target.lattice, window, wanted);
    ZoneSums sums;
    if (group.cells.empty()) {
        task.advance(1);
        return sums;
    }
    const auto take = [&](int period, const PeriodDraws& drawn) {
        for (int i = 0; i < sizeOf(group.cells); ++i) {
            if (std::isnan(drawn.mean[i]))
                continue;
            const double above = shareAbove(drawn.values.col(i), drawn.mean[i], threshold, cells.options().statistic);
            for (const ZoneWeights::Entry& entry : ofCell[group.cells[i]]) {
                Eigen::MatrixXd& sum = sums[entry.zone];
                if (sum.size() == 0)
                    sum.setZero(firstDrawRow + cells.drawCount(), sizeOf(batch));
                sum.col(period).head<firstDrawRow>() +=
                    entry.weight * Eigen::Vector4d(1, drawn.mean[i], above, drawn.days[i]);
                sum.col(period).tail(cells.drawCount()) += entry.weight * drawn.values.col(i).cast<double>();
            }
        }
    };
    cells.draw(target.lattice, window, group, batch, pass, take, task);
    return sums;
}

/// Also adds each zone's weights to `totals`.
ZoneSums sumBatch(CellPeriods& cells, const Target& target, const ZoneWeights& zones, const std::vector<Period>& batch,
                  double threshold, Pass pass, std::vector<double>& totals, const Task& task) {
    ZoneSums all;
    const Lattice& lattice = target.lattice;
    for (const Window& tile : lattice.tiles(stackTileSide)) {
        const Task share = task.part(static_cast<double>(tile.size()) / lattice.columns / lattice.rows);
        const std::vector<ZoneWeights::Entry> entries = zones.in(tile, task);
        for (const ZoneWeights::Entry& entry : entries)
            totals[entry.zone] += entry.weight;
        const std::vector<Window> windows = cells.windowsOf(tile, batch);
        std::vector<ZoneSums> parts(windows.size());
        task.forEach(sizeOf(windows), [&](int i) {
            parts[i] = sumWindow(cells, target, windows[i], entries, batch, threshold, pass,
                                 share.part(1.0 / sizeOf(windows)));
        });
        // In order, so that threads change no digit.
        for (const ZoneSums& part : parts) {
            for (const auto& [zone, sum] : part) {
                if (const auto [entry, added] = all.emplace(zone, sum); !added)
                    entry->second += sum;
            }
        }
    }
    return all;
}

/// A few cells' centres would overstate how much of the fine-scale error is left in a zone's mean. So its spread comes
/// from cells that are split, by a power of two, until a typical zone has some hundreds, as far as that is quick.
int splitFor(const ZoneWeights& zones, const std::vector<Period>& periods) {
    constexpr double enoughCells = 200;
    constexpr double mostCellDays = 1e7;
    constexpr int finestSplit = 16;
    double cellDays = 0;
    for (const Period& period : periods)
        cellDays += zones.typicalCells() * zones.count() * sizeOf(period.days);
    int split = 1;
    while (split < finestSplit && zones.typicalCells() * square(split) < enoughCells &&
           cellDays * square(2 * split) < mostCellDays)
        split *= 2;
    return split;
}

Target splitCells(Target target, int split) {
    for (const int term : {1, 2, 4, 5})
        target.lattice.affine.at(term) /= split;
    target.lattice.columns *= split;
    target.lattice.rows *= split;
    target.mask.scale(split);
    return target;
}

/// Users pick complete zones by a share of exactly 1, or by exactly the expected days.
double withoutRoundingError(double ratio) {
    const double whole = std::round(ratio);
    return std::abs(ratio - whole) < 1e-9 * whole ? whole : ratio;
}

void warnOfUncovered(const std::vector<ZoneExposure>& all, int periods, const Task& task) {
    int empty = 0;
    int partial = 0;
    for (auto first = all.begin(); first != all.end(); first += periods) {
        if (std::all_of(first, first + periods, [](auto& each) { return each.coverage == 0; }))
            ++empty;
        else if (std::any_of(first, first + periods, [](auto& each) { return each.coverage < 0.99; }))
            ++partial;
    }
    if (empty > 0)
        task.warning(text("Exposure is NULL for ", counted(empty, "zone"),
                          " outside the grid or with no people. Check that the grids and POPULATION cover them."));
    if (partial > 0)
        task.warning(text("Predictions cover only part of ", counted(partial, "zone"),
                          ", to which their figures then refer. The field 'predicted_share' gives that part."));
}

} // namespace

std::vector<ZoneExposure> exposureOfZones(CellPeriods& cells, const Target& target, const ZoneWeights& zones,
                                          const std::vector<Period>& periods, const SummaryOptions& summary,
                                          bool keepDraws, const Task& task) {
    if (keepDraws)
        checkDrawCount(1.0 * zones.count() * sizeOf(periods), cells.drawCount());
    if (!cells.model().hasDailyField())
        task.warning(text("'", cells.model().terms().name,
                          "' has no daily spatial field: it takes each day's local errors for independent noise, so "
                          "its intervals for zones are too narrow. Use a model from fitauto or fitspacetime."));
    std::vector<ZoneExposure> all(zones.count() * periods.size());
    const int split = splitFor(zones, periods);
    const Target fine = splitCells(target, split);
    const std::optional<ZoneWeights> fineZones =
        split > 1 ? std::optional(zones.on(fine.lattice, task.part(0))) : std::nullopt;
    std::size_t first = 0;
    bool anyWeight = false;
    for (const std::vector<Period>& batch : inBatches(periods)) {
        std::vector<double> totals(zones.count());
        const Task share = task.part(1.0 * sizeOf(batch) / sizeOf(periods) / (split > 1 ? 1 + square(split) : 1));
        const ZoneSums sums = sumBatch(cells, target, zones, batch, summary.threshold, Pass::counted, totals, share);
        anyWeight = std::any_of(totals.begin(), totals.end(), [](double total) { return total > 0; });
        std::vector<double> fineTotals(zones.count());
        const ZoneSums fineSums = fineZones ? sumBatch(cells, fine, *fineZones, batch, missing, Pass::repeated,
                                                       fineTotals, share.part(square(split)))
                                            : ZoneSums();
        for (const auto& [zone, sum] : sums) {
            for (int period = 0; period < sizeOf(batch); ++period) {
                const double weight = sum(weightRow, period);
                if (weight == 0)
                    continue;
                const Eigen::VectorXd means = sum.col(period) / weight;
                const auto finer = fineSums.find(zone);
                const auto spread =
                    (finer != fineSums.end() && finer->second(weightRow, period) > 0 ? finer->second : sum).col(period);
                const Eigen::VectorXf draws = (spread.tail(cells.drawCount()) / spread[weightRow]).cast<float>();
                const double coverage =
                    withoutRoundingError(std::min(weight / std::fmax(totals[zone], zones.wholeWeight(zone)), 1.0));
                all[zone * periods.size() + first + period] = {
                    summarizeDraws(draws, means[meanRow], summary, cells.options().statistic),
                    zones.population(zone) * coverage * means[aboveRow], coverage, withoutRoundingError(means[daysRow]),
                    keepDraws ? centredOn(draws, means[meanRow]) : Eigen::VectorXf()};
            }
        }
        first += batch.size();
    }
    if (anyWeight)
        cells.report(periods, task);
    warnOfUncovered(all, sizeOf(periods), task);
    return all;
}

} // namespace aerofuse
