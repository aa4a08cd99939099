#include "core/screening/checks.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// A kerbside may read several times its background, but a slipped decimal point gives about ten.
constexpr double implausibleRatio = 7;
constexpr int fewestRatios = 8;

/// The logarithms of a site's ratios to its neighbours, on the days when those are well above zero.
std::vector<double> logRatiosOf(int site, const SiteSeries& series, const Expectations& expectations) {
    const double typical = expectations.scale().typical;
    std::vector<double> ratios;
    for (int i = series.start[site]; i < series.start[site + 1]; ++i) {
        if (expectations.isWitness(i) && expectations.witnessCount(i) >= 2 && expectations.regional(i) > typical / 4)
            ratios.push_back(std::log(std::max(series.value[i], typical / 1000) / expectations.regional(i)));
    }
    return ratios;
}

/// Whether a source, or the nearest neighbour, is usually off the regional level in the same direction.
bool sharesItsLevel(int site, double logRatio, const SiteSeries& series, const Expectations& expectations) {
    const auto isOff = [&](const auto& levelAt) {
        std::vector<double> ratios;
        for (int i = series.start[site]; i < series.start[site + 1]; ++i) {
            if (expectations.witnessCount(i) > 0 && expectations.regional(i) > 0)
                ratios.push_back(levelAt(i) / expectations.regional(i));
        }
        const double ratio = medianOf(numbersIn(ratios));
        return logRatio > 0 ? ratio > 3 : ratio < 1.0 / 3;
    };
    return isOff([&](int i) { return series.value[series.neighbours[i].readings[0]]; }) ||
           std::any_of(series.sources.begin(), series.sources.end(),
                       [&](const std::vector<double>& source) { return isOff([&](int i) { return source[i]; }); });
}

} // namespace

void flagMisscaledSites(const SiteSeries& series, const Expectations& expectations, Faults& faults) {
    if (expectations.scale().additive)
        return;
    std::vector<double> levels(series.siteCount(), missing);
    std::vector<double> scatters(series.siteCount(), missing);
    for (int site = 0; site < series.siteCount(); ++site) {
        if (const std::vector<double> ratios = logRatiosOf(site, series, expectations);
            sizeOf(ratios) >= fewestRatios) {
            levels[site] = medianOf(ratios);
            scatters[site] = scatterAbout(levels[site], ratios);
        }
    }
    // In a network of kerbsides and forests, large ratios are ordinary.
    const double widestLevel = std::max(std::log(implausibleRatio), 6 * scatterAbout(0, numbersIn(levels)));
    const double widestScatter = 2 * medianOf(numbersIn(scatters));
    for (int site = 0; site < series.siteCount(); ++site) {
        // A site at its detection limit is low without tracking anything.
        const auto first = series.value.begin() + series.start[site];
        const auto end = series.value.begin() + series.start[site + 1];
        if (std::abs(levels[site]) > widestLevel && scatters[site] < widestScatter &&
            3 * std::count(first, end, *std::min_element(first, end)) < end - first &&
            !sharesItsLevel(site, levels[site], series, expectations))
            std::replace(faults.begin() + series.start[site], faults.begin() + series.start[site + 1], Fault::none,
                         levels[site] > 0 ? Fault::tooHigh : Fault::tooLow);
    }
}

} // namespace aerofuse
