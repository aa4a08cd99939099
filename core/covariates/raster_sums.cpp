#include "core/covariates/raster_sums.h"

#include <algorithm>

namespace aerofuse {

bool isInClasses(double value, const Classes& classes) {
    return std::any_of(classes.begin(), classes.end(),
                       [value](const auto& range) { return value >= range.first && value <= range.second; });
}

const RasterSummer::Block& RasterSummer::blockAt(Cell cell, const Task& task) {
    constexpr int side = 128;
    constexpr std::size_t mostBlocks = 512;
    const std::pair key(cell.row / side, cell.column / side);
    if (const auto found = blocks_.find(key); found != blocks_.end())
        return found->second;
    task.checkCancelled();
    if (blocks_.size() == mostBlocks)
        blocks_.clear();
    const Lattice& lattice = raster_.lattice();
    Block& block = blocks_[key];
    block.window = {key.second * side, key.first * side, std::min(side, lattice.columns - key.second * side),
                    std::min(side, lattice.rows - key.first * side)};
    block.values.resize(block.window.size());
    raster_.read(0, block.window, block.values.data());
    for (double& value : block.values) {
        block.valid.push_back(static_cast<char>(!std::isnan(value)));
        block.chosen.push_back(static_cast<char>(isInClasses(value, classes_)));
        value = block.chosen.back() != 0 ? value : 0;
    }
    return block;
}

void RasterSummer::add(const std::vector<OverlapRun>& runs, RasterSums& sums, const Task& task, double sign) {
    for (const OverlapRun& run : runs) {
        double values = 0;
        int valid = 0;
        int chosen = 0;
        const int end = run.first.column + run.count;
        for (Cell cell = run.first; cell.column < end;) {
            const Block& block = blockAt(cell, task);
            const int count = std::min(end, block.window.column + block.window.columns) - cell.column;
            const std::size_t first = block.window.indexOf(cell);
            for (std::size_t i = first; i < first + count; ++i) {
                values += block.values[i];
                valid += block.valid[i];
                chosen += block.chosen[i];
            }
            cell.column += count;
        }
        sums.cells += sign * run.share * chosen;
        sums.values += sign * run.share * values;
        sums.km2 += sign * run.km2 * chosen;
        sums.valuesByKm2 += sign * run.km2 * values;
        sums.validKm2 += sign * run.km2 * valid;
        sums.rasterKm2 += sign * run.km2 * run.count;
    }
}

} // namespace aerofuse
