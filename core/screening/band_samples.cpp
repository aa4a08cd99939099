#include "core/screening/band_samples.h"

#include "core/stats/descriptive.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {

std::vector<Window> sampleWindows(const Lattice& lattice) {
    const auto spans = [](int cells) {
        // A window that starts at a multiple of its side lies in one block of a tiled file.
        constexpr int side = 32;
        if (cells <= 3 * side)
            return std::vector{std::pair(0, cells)};
        std::vector<std::pair<int, int>> three;
        for (const int sixths : {3, 1, 5})
            three.emplace_back(cells / side * sixths / 6 * side, side);
        return three;
    };
    std::vector<Window> windows;
    for (const auto& [row, rows] : spans(lattice.rows)) {
        for (const auto& [column, columns] : spans(lattice.columns))
            windows.push_back({column, row, columns, rows});
    }
    return windows;
}

std::vector<double> cellsOf(const Stack& stack, int band, const std::vector<Window>& windows) {
    std::vector<double> cells;
    for (const Window& window : windows) {
        cells.resize(cells.size() + window.size());
        stack.read(band, window, &cells[cells.size() - window.size()]);
    }
    return cells;
}

UsualBands::UsualBands(const Stack& stack, const std::vector<int>& bands, const std::vector<Window>& windows) {
    const int sampled = std::min(sizeOf(bands), 16);
    std::vector<double> counts;
    std::vector<double> lows;
    std::vector<double> highs;
    std::vector<bool> everPresent;
    for (int k = 0; k < sampled; ++k) {
        std::vector<double> cells = cellsOf(stack, bands[(2 * k + 1) * bands.size() / (2 * sampled)], windows);
        everPresent.resize(cells.size());
        const std::vector<double> present = numbersIn(cells);
        counts.push_back(sizeOf(present));
        if (!takesSeveralValues(present)) {
            constantBands_ += present.empty() ? 0 : 1;
            continue;
        }
        for (int cell = 0; cell < sizeOf(cells); ++cell)
            everPresent[cell] = everPresent[cell] || !std::isnan(cells[cell]);
        lows.push_back(quantileOf(present, 0.05));
        highs.push_back(quantileOf(present, 0.95));
        varied_.push_back(std::move(cells));
    }
    complete_ =
        !varied_.empty() &&
        quantileOf(counts, 0.4) > 0.95 * static_cast<double>(std::count(everPresent.begin(), everPresent.end(), true));
    if (varied_.size() >= 4 && !mayBeEverywhere(quantileOf(lows, 0.25))) {
        low_ = quantileOf(lows, 0.25);
        high_ = quantileOf(highs, 0.75);
    }
}

bool UsualBands::mayBeEverywhere(double value) const {
    return sizeOf(varied_) < 2 * constantBands_ || varied_.size() < 2 || shareRestingAt(value) > 0.05;
}

/// Cells that never leave the value, such as a sea of zeros, do not count.
double UsualBands::shareRestingAt(double value) const {
    int resting = 0;
    int all = 0;
    for (std::size_t cell = 0; cell < varied_.front().size(); ++cell) {
        int at = 0;
        int present = 0;
        for (const std::vector<double>& cells : varied_) {
            at += cells[cell] == value ? 1 : 0;
            present += std::isnan(cells[cell]) ? 0 : 1;
        }
        resting += at < present ? at : 0;
        all += at < present ? present : 0;
    }
    return all == 0 ? 1 : static_cast<double>(resting) / all;
}

} // namespace aerofuse
