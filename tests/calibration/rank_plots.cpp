#include "core/base/numbers.h"
#include "core/base/text.h"
#include "ranks.h"

#include <algorithm>

namespace aerofuse::test {
namespace {

constexpr int plotsPerRow = 6;
constexpr int barWidth = 6;
constexpr int plotHeight = 44;
constexpr int cellWidth = 140;
constexpr int cellHeight = 68;

/// Bars are cut off at 2.5 times the expected count, and a band marks two SDs around it. The figure is the coverage.
std::string histogram(const RankCounts& ranks, bool uniform, int left, int top) {
    const int bins = sizeOf(ranks.counts);
    const double expected = static_cast<double>(ranks.total()) / bins;
    const auto heightOf = [&](double count) {
        return std::lround(std::clamp(count / expected / 2.5, 0.0, 1.0) * plotHeight);
    };
    const double margin = 2 * std::sqrt(expected * (1 - 1.0 / bins));
    std::string outline;
    for (const int count : ranks.counts)
        outline += text('V', -heightOf(count), 'h', barWidth);
    return text("<g transform='translate(", left, ' ', top + plotHeight, ")'><path fill='",
                uniform ? "#7aa6cf" : "#e08a5c", "' d='M0 0", outline, "V0z'/><path opacity='.2' d='M0 ",
                -heightOf(expected + margin), 'h', bins * barWidth, 'V', -heightOf(expected - margin),
                "H0z'/><text y='13'>", ranks.quantity, "</text><text x='", bins * barWidth,
                "' y='-36' text-anchor='end'>", std::lround(100 * ranks.coverage()), "%</text></g>\n");
}

} // namespace

std::string rankPlots(const std::vector<Calibration>& calibrations) {
    constexpr int margin = 10;
    std::string body;
    int top = 0;
    for (const Calibration& each : calibrations) {
        body += text("<text x='", margin, "' y='", top + 20, "' font-size='13' font-weight='bold'>", each.study, ": ",
                     each.worst().total(), " trials</text>\n");
        top += 26;
        for (int i = 0; i < sizeOf(each.ranks); ++i)
            body += histogram(each.ranks[i], each.pValueOf(each.ranks[i]) > Calibration::falseAlarms,
                              margin + i % plotsPerRow * cellWidth, top + i / plotsPerRow * cellHeight);
        top += (sizeOf(each.ranks) + plotsPerRow - 1) / plotsPerRow * cellHeight;
    }
    return text("<svg xmlns='http://www.w3.org/2000/svg' width='", margin + plotsPerRow * cellWidth, "' height='", top,
                "' font-family='sans-serif' font-size='9'>\n<rect width='9999' height='9999' fill='white'/>\n", body,
                "</svg>\n");
}

} // namespace aerofuse::test
