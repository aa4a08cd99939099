#include "core/screening/expectations.h"

#include "core/screening/nearest_sites.h"
#include "core/screening/robust.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// With fewer readings than this, a site has no history of its own.
constexpr int shortestHistory = 5;

ReadingScale readingScaleOf(const SiteSeries& series) {
    ReadingScale scale;
    const double typical = series.typicalSize();
    if (std::isnan(typical))
        return scale;
    scale.typical = typical;
    const auto isGross = [&](double value) { return std::abs(value) > grossRatio * typical; };
    std::vector<double> values;
    for (int i = 0; i < series.size(); ++i) {
        if (!series.codeLike[i] && !isGross(series.value[i]))
            values.push_back(series.value[i]);
    }
    scale.low = quantileOf(values, 0.02);
    scale.high = quantileOf(values, 0.98);
    std::vector<double> changes;
    for (int i = 1; i < series.size(); ++i) {
        if (series.site[i] == series.site[i - 1] && series.value[i] != series.value[i - 1])
            changes.push_back(std::abs(series.value[i] - series.value[i - 1]));
    }
    scale.step = changes.size() < 20 ? 0 : quantileOf(std::move(changes), 0.05);

    // One faulty site must not pass for frost, so several have to go below zero.
    int sitesBelowZero = 0;
    for (int site = 0; site < series.siteCount(); ++site)
        sitesBelowZero += std::any_of(&series.value[series.start[site]], series.value.data() + series.start[site + 1],
                                      [&](double value) { return value < -0.1 * scale.high && !isGross(value); });
    // Noise takes a concentration below zero too, but a concentration is skewed.
    const bool symmetric = scale.high - scale.typical < 1.5 * (scale.typical - scale.low);
    const bool crossesZero = sitesBelowZero > 1 && scale.low < (symmetric ? 0 : -0.2 * scale.high);
    const double lowerDecile = quantileOf(values, 0.1);
    const bool farFromZero = series.size() >= 20 && lowerDecile > 8 * (quantileOf(values, 0.9) - lowerDecile);
    scale.additive = crossesZero || farFromZero;
    return scale;
}

/// For each site, the median of the nearby sites' values, but at least `least`.
std::vector<double> mediansAround(const SiteSeries& series, const std::vector<double>& ofSites, double least) {
    std::vector<double> medians;
    std::vector<double> around;
    for (const std::vector<int>& nearby : series.nearby) {
        around.clear();
        for (const int other : nearby) {
            if (!std::isnan(ofSites[other]) && sizeOf(around) < neighbourCount)
                around.push_back(ofSites[other]);
        }
        medians.push_back(std::fmax(least, medianOf(around)));
    }
    return medians;
}

} // namespace

Expectations::Expectations(const SiteSeries& series)
    : series_(series), scale_(readingScaleOf(series)), witness_(series.size()), witnessCount_(series.size()),
      regional_(series.size()), stable_(series.size()), departure_(series.size()), offset_(series.siteCount()),
      ownScatter_(series.siteCount()), ownNoise_(series.siteCount()) {
    for (int i = 0; i < series.size(); ++i) {
        witness_[i] = series.codeLike[i] ? 0 : 1;
        stable_[i] = scale_.stabilized(series.value[i]);
    }
    for (int i = 0; i < series.size(); ++i)
        compareWithNeighbours(i);
    for (int site = 0; site < series.siteCount(); ++site)
        summarizeSite(site);
    poolScatter();
}

void Expectations::leaveOut(const Faults& faults) {
    std::vector<char> dismissed(series_.size());
    bool any = false;
    for (int i = 0; i < series_.size(); ++i) {
        if (faults[i] != Fault::none && isWitness(i)) {
            witness_[i] = 0;
            dismissed[i] = 1;
            any = true;
        }
    }
    if (!any)
        return;
    for (int site = 0; site < series_.siteCount(); ++site) {
        bool changed = false;
        for (int i = series_.start[site]; i < series_.start[site + 1]; ++i) {
            const Neighbours& around = series_.neighbours[i];
            if (dismissed[i] != 0 || witnessCount_[i] == 0 ||
                std::any_of(around.begin(), around.end(), [&](int other) { return dismissed[other] != 0; })) {
                compareWithNeighbours(i);
                changed = true;
            }
        }
        if (changed)
            summarizeSite(site);
    }
    poolScatter();
}

double Expectations::expected(int reading) const {
    const double offset = witnessCount_[reading] > 0 ? offset_[series_.site[reading]] : 0;
    return offset == 0 ? regional_[reading] : scale_.restored(stable_[reading] - departure_[reading] + offset);
}

double Expectations::score(int reading) const {
    const int site = series_.site[reading];
    return (departure_[reading] - (witnessCount_[reading] > 0 ? offset_[site] : 0)) / scatter(site);
}

void Expectations::compareWithNeighbours(int reading) {
    std::array<double, neighbourCount> values{};
    std::array<double, neighbourCount> distances{};
    std::array<double, 3> lowest{infinity, infinity, infinity};
    std::array<double, 3> highest{-infinity, -infinity, -infinity};
    int count = 0;
    for (const int other : series_.neighbours[reading]) {
        if (!isWitness(other))
            continue;
        const double value = values[count] = series_.value[other];
        distances[count++] = squaredChord(series_.places[series_.site[reading]], series_.places[series_.site[other]]);
        for (int rank = 2; rank > 0; --rank) {
            lowest[rank] = std::min(lowest[rank], std::max(lowest[rank - 1], value));
            highest[rank] = std::max(highest[rank], std::min(highest[rank - 1], value));
        }
        lowest[0] = std::min(lowest[0], value);
        highest[0] = std::max(highest[0], value);
    }
    witnessCount_[reading] = static_cast<std::uint8_t>(count);
    double& level = regional_[reading];
    if (count == 0) {
        level = ownLevel(reading);
    } else if (count <= 2) {
        // Two neighbours cannot outvote each other, so the reading has the benefit of the doubt.
        const double own = series_.value[reading];
        level = std::abs(own - lowest[0]) <= std::abs(own - highest[0]) ? lowest[0] : highest[0];
    } else {
        const int pulledIn = std::min(2, (count - 1) / 2);
        const double softening = distances[2] / 4 + square(samePlaceKm);
        double sum = 0;
        double weights = 0;
        for (int k = 0; k < count; ++k) {
            const double weight = 1 / (distances[k] + softening);
            sum += weight * (std::clamp(values[k], lowest[pulledIn], highest[pulledIn]) - lowest[pulledIn]);
            weights += weight;
        }
        level = lowest[pulledIn] + sum / weights;
    }
    departure_[reading] = stable_[reading] - scale_.stabilized(level);
}

double Expectations::ownLevel(int reading) const {
    constexpr int reach = 7;
    const int site = series_.site[reading];
    std::vector<double> around;
    for (int i = std::max(series_.start[site], reading - reach);
         i < std::min(series_.start[site + 1], reading + reach + 1); ++i) {
        if (i != reading && isWitness(i))
            around.push_back(series_.value[i]);
    }
    return around.size() < 3 ? std::clamp(scale_.typical, scale_.low, scale_.high) : medianOf(std::move(around));
}

void Expectations::summarizeSite(int site) {
    std::vector<double> departures;
    std::vector<double> differences;
    for (int i = series_.start[site]; i < series_.start[site + 1]; ++i) {
        // A site that is broken most of the time must not make that its norm.
        const double value = series_.value[i];
        const bool inProportion = scale_.additive ? std::abs(departure_[i]) <= 2 * (scale_.high - scale_.low)
                                                  : value < grossRatio * std::max(regional_[i], scale_.typical / 4) &&
                                                        (value * grossRatio > regional_[i] || regional_[i] <= 0);
        if (isWitness(i) && inProportion && (witnessCount_[i] > 0 || series_.siteCount() == 1)) {
            departures.push_back(departure_[i]);
            differences.push_back(value - regional_[i]);
        }
    }
    if (sizeOf(departures) < shortestHistory) {
        offset_[site] = 0;
        ownScatter_[site] = ownNoise_[site] = missing;
        return;
    }
    offset_[site] = medianOf(departures);
    ownScatter_[site] = scatterAbout(offset_[site], std::move(departures));
    const double usualDifference = medianOf(differences);
    ownNoise_[site] = scatterAbout(usualDifference, std::move(differences));
}

void Expectations::poolScatter() {
    double scatter = medianOf(numbersIn(ownScatter_));
    double noise = medianOf(numbersIn(ownNoise_));
    if (std::isnan(scatter)) {
        std::vector<double> differences(series_.size());
        for (int i = 0; i < series_.size(); ++i)
            differences[i] = series_.value[i] - regional_[i];
        scatter = scatterAbout(0, departure_);
        noise = scatterAbout(0, std::move(differences));
    }
    // Monitors that agree exactly, as rounded or copied ones do, would make every difference infinitely odd.
    const double least =
        std::max({scale_.step / 2, scale_.additive ? 0.01 * (scale_.high - scale_.low) : 0.05 * scale_.typical,
                  1e-6 * scale_.typical});
    const double leastStable = scale_.stabilized(scale_.typical + least) - scale_.stabilized(scale_.typical);
    regionalScatter_ = mediansAround(series_, ownScatter_, std::max(scatter, leastStable));
    regionalNoise_ = mediansAround(series_, ownNoise_, std::max(noise, least));
}

} // namespace aerofuse
