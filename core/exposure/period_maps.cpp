#include "core/exposure/period_maps.h"

namespace aerofuse {
namespace {

/// By output, then by period and cell.
std::vector<std::vector<float>> mapTile(CellPeriods& cells, const Target& target, const Window& tile,
                                        const std::vector<Period>& batch, const SummaryOptions& summary,
                                        const std::vector<GridOutput>& outputs, const Task& task) {
    std::vector<std::vector<float>> values(outputs.size(),
                                           std::vector<float>(batch.size() * tile.size(), static_cast<float>(missing)));
    const std::vector<Window> windows = cells.windowsOf(tile, batch);
    task.forEach(sizeOf(windows), [&](int index) {
        const Window& window = windows[index];
        const CellGroup group = groupOf(target.lattice, window, target.mask.cellsIn(window));
        const auto take = [&](int period, const PeriodDraws& drawn) {
            for (int i = 0; i < sizeOf(group.cells); ++i) {
                const Summary figures =
                    summarizeDraws(drawn.values.col(i), drawn.mean[i], summary, cells.options().statistic);
                const Cell cell{window.column + group.cells[i] % window.columns,
                                window.row + group.cells[i] / window.columns};
                for (std::size_t output = 0; output < outputs.size(); ++output)
                    values[output][period * tile.size() + tile.indexOf(cell)] =
                        static_cast<float>(figures.*outputs[output].figure);
            }
        };
        if (group.cells.empty())
            task.advance(1.0 / sizeOf(windows));
        else
            cells.draw(target.lattice, window, group, batch, CellPeriods::Pass::counted, take,
                       task.part(1.0 / sizeOf(windows)));
    });
    return values;
}

} // namespace

void mapPeriods(CellPeriods& cells, const Target& target, const std::vector<Period>& periods, SummaryOptions summary,
                const std::vector<GridOutput>& outputs, const Task& task) {
    summary = onlyWhatIsWritten(summary, outputs);
    const Lattice& lattice = target.lattice;
    for (const Window& tile : lattice.tiles(stackTileSide)) {
        int band = 0;
        for (const std::vector<Period>& batch : inBatches(periods)) {
            const double share =
                static_cast<double>(tile.size() * batch.size()) / lattice.columns / lattice.rows / sizeOf(periods);
            const auto values = mapTile(cells, target, tile, batch, summary, outputs, task.part(share));
            for (std::size_t period = 0; period < batch.size(); ++period, ++band) {
                for (std::size_t output = 0; output < outputs.size(); ++output)
                    outputs[output].sink->write(band, tile, &values[output][period * tile.size()]);
            }
        }
    }
    cells.report(periods, task);
}

} // namespace aerofuse
