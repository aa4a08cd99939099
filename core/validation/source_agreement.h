#pragma once

#include "core/base/numbers.h"
#include "core/data/table.h"

namespace aerofuse {

/// How a column of a matchup table follows the readings, over some rows.
struct Agreement {
    /// Fewer pairs give no correlation: two sites always agree or disagree perfectly.
    static constexpr int fewestPairs = 5;

    int readings = 0;
    std::vector<double> source; ///< The readings that have a value of the column, as pairs.
    std::vector<double> observed;
    double spearman = missing;

    /// The share of the readings that are paired.
    double availability() const { return readings > 0 ? static_cast<double>(source.size()) / readings : missing; }
};

struct SourceAgreement {
    Agreement overall;
    std::vector<std::pair<Day, Agreement>> byDay; ///< Ascending.
    std::vector<Agreement> bySite;                ///< One for each of the table's sites.
    double medianDailySpearman = missing;
};

/// Rows without a reading do not count.
SourceAgreement agreementOf(const Table& matchups, const std::string& column);

} // namespace aerofuse
