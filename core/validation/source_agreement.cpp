#include "core/validation/source_agreement.h"

#include "core/stats/correlation.h"
#include "core/stats/descriptive.h"

#include <map>

namespace aerofuse {
namespace {

void addReading(Agreement& agreement, double source, double observed) {
    ++agreement.readings;
    if (std::isnan(source))
        return;
    agreement.source.push_back(source);
    agreement.observed.push_back(observed);
}

void correlatePairs(Agreement& agreement) {
    if (sizeOf(agreement.source) >= Agreement::fewestPairs)
        agreement.spearman = spearmanOf(agreement.source, agreement.observed);
}

} // namespace

SourceAgreement agreementOf(const Table& matchups, const std::string& column) {
    const std::vector<double>& source = matchups.numbers(column);
    SourceAgreement all;
    all.bySite.resize(matchups.sites.size());
    std::map<Day, Agreement> days;
    for (int row = 0; row < matchups.rowCount(); ++row) {
        if (std::isnan(matchups.value[row]))
            continue;
        for (Agreement* group : {&all.overall, &days[matchups.day[row]], &all.bySite[matchups.site[row]]})
            addReading(*group, source[row], matchups.value[row]);
    }
    correlatePairs(all.overall);
    for (Agreement& site : all.bySite)
        correlatePairs(site);
    std::vector<double> daily;
    for (auto& [day, agreement] : days) {
        correlatePairs(agreement);
        if (!std::isnan(agreement.spearman))
            daily.push_back(agreement.spearman);
        all.byDay.emplace_back(day, std::move(agreement));
    }
    all.medianDailySpearman = quantileOf(daily, 0.5);
    return all;
}

} // namespace aerofuse
