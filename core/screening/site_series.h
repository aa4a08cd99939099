#pragma once

#include "core/base/numbers.h"
#include "core/base/task.h"
#include "core/model/networks.h"

#include <array>
#include <string>
#include <vector>

namespace aerofuse {

inline constexpr int neighbourCount = 8;

/// A reading that is this many times its expectation, or this many times smaller, is out of all proportion.
inline constexpr double grossRatio = 20;

/// The readings at the nearest sites that report on the same day, the nearest first.
struct Neighbours {
    std::array<int, neighbourCount> readings{};
    int count = 0;

    const int* begin() const { return readings.data(); }
    const int* end() const { return readings.data() + count; }
};

/// A table's readings by site and then by day. Sites are numbered by position, so nothing depends on the rows' order.
struct SiteSeries {
    std::vector<Place> places;            ///< Per site.
    std::vector<int> start;               ///< Each site's first reading, and then the number of readings.
    std::vector<double> gain;             ///< Per site: how many times the reference its network reads.
    std::vector<std::vector<int>> nearby; ///< Per site: the nearest others, whenever they report.

    std::vector<int> row; ///< Per reading, as are the rest: its row in the table.
    std::vector<int> site;
    std::vector<Day> day;
    std::vector<double> value;  ///< Divided by the gain.
    std::vector<bool> codeLike; ///< The number is a usual code for "no reading", though it may be a real one here.
    std::vector<Neighbours> neighbours;
    std::vector<std::vector<double>> sources; ///< Each is shifted and scaled to the readings' median and spread.

    int size() const { return sizeOf(row); }
    int siteCount() const { return sizeOf(places); }
    /// The median size of the readings that are neither zero nor like a code. NaN if there is none.
    double typicalSize() const;
};

SiteSeries siteSeriesOf(const Table& table, const std::vector<std::string>& sources, const Networks& networks,
                        const Task& task);

} // namespace aerofuse
