#pragma once

#include "study.h"

namespace aerofuse::test {

/// How often a quantity's true value had each rank.
struct RankCounts {
    std::string quantity;
    std::vector<int> counts = std::vector<int>(rankedDraws + 1);

    int total() const;
    /// Of Neyman's smooth test of uniformity, which looks for a slope, a bowl or hump, and the next two shapes.
    double pValue() const;
    /// The share of true values inside their central 90% interval.
    double coverage() const;
};

struct Calibration {
    /// The chance that a right sampler fails its study, whatever the number of quantities.
    static constexpr double falseAlarms = 0.001;

    std::string study;
    std::vector<RankCounts> ranks;

    /// A trial's random numbers depend on the study's name and the trial's number alone.
    static Calibration of(const Study& study, int trials, int threads);

    const RankCounts& worst() const;
    /// With Bonferroni's correction.
    double pValueOf(const RankCounts& counts) const;
    bool uniform() const { return pValueOf(worst()) > falseAlarms; }
    std::string summary() const;
};

/// An SVG picture with a histogram for each quantity.
std::string rankPlots(const std::vector<Calibration>& calibrations);

} // namespace aerofuse::test
