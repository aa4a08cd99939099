#include "core/screening/screening.h"

#include "core/model/model.h"
#include "core/screening/checks.h"

#include <algorithm>

namespace aerofuse {

std::vector<int> Screening::soundRows() const {
    std::vector<int> sound;
    for (int row = 0; row < sizeOf(rows); ++row) {
        if (rows[row].fault == Fault::none)
            sound.push_back(row);
    }
    return sound;
}

int Screening::flaggedCount() const {
    return static_cast<int>(
        std::count_if(rows.begin(), rows.end(), [](const ScreenedRow& row) { return row.fault != Fault::none; }));
}

Screening screenReadings(const Table& cleanedRows, const Terms& terms, const Task& task) {
    Screening screening;
    screening.rows.assign(cleanedRows.rowCount(), {missing, missing, Fault::none});
    if (!cleanedRows.hasReadings())
        return screening;
    const SiteSeries series = siteSeriesOf(cleanedRows, terms.sources, terms.networks, task);
    Faults faults(series.size(), Fault::none);
    Expectations expectations(series);
    // The gross faults go first, so that the subtle ones are judged against sound neighbours.
    for (const auto check : {flagStuckRuns, flagGrossErrors, flagMisscaledSites, flagDrifts, flagUnrelatedSites}) {
        task.checkCancelled();
        check(series, expectations, faults);
        expectations.leaveOut(faults);
    }
    for (int i = 0; i < series.size(); ++i)
        screening.rows[series.row[i]] = {expectations.expected(i) * series.gain[series.site[i]], expectations.score(i),
                                         faults[i]};
    return screening;
}

} // namespace aerofuse
