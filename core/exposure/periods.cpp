#include "core/exposure/periods.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

Period periodAround(Day day, PeriodLength length, DayRange whole) {
    const CivilDate date = civilDate(day);
    const int quarter = (date.month - 1) / 3;
    if (length == PeriodLength::all)
        return {isoRange(whole), whole, {}};
    if (length == PeriodLength::quarter)
        return {text(date.year, "-Q", quarter + 1), calendarMonths(date.year, 3 * quarter + 1, 3), {}};
    const DayRange range = length == PeriodLength::day     ? DayRange{day, day}
                           : length == PeriodLength::month ? calendarMonths(date.year, date.month, 1)
                                                           : calendarMonths(date.year, 1, 12);
    return {periodLabel(range), range, {}};
}

std::vector<Period> designPeriods(const std::vector<Day>& days) {
    std::vector<Period> periods;
    const int lastYear = civilDate(days.back()).year;
    for (int first = std::min(civilDate(days.front()).year, lastYear - 2); first + 2 <= lastYear; ++first) {
        Period period{text(first, "-", first + 2), calendarMonths(first, 1, 36), {}};
        std::copy_if(days.begin(), days.end(), std::back_inserter(period.days),
                     [&](Day day) { return period.calendar.contains(day); });
        if (!period.days.empty())
            periods.push_back(period);
    }
    return periods;
}

} // namespace

const std::vector<std::string>& periodLengthNames() {
    static const std::vector<std::string> names{"all", "year", "quarter", "month", "day"};
    return names;
}

const std::vector<std::string>& statisticNames() {
    static const std::vector<std::string> names{"mean",       "max",           "percentile",
                                                "days-above", "design-annual", "design-24h"};
    return names;
}

void PeriodOptions::check() const {
    if (statistic == Statistic::daysAbove && std::isnan(dailyThreshold))
        throw InputError("STATISTIC=days-above needs DAILY_THRESHOLD, the value that a day must exceed to count.");
    if (statistic != Statistic::daysAbove && !std::isnan(dailyThreshold))
        throw InputError("DAILY_THRESHOLD works only with STATISTIC=days-above. Choose that, or use THRESHOLD for the "
                         "chance that the statistic itself exceeds a value.");
    if (!(percentile >= 0 && percentile <= 100))
        throw InputError(text("PERCENTILE is ", percentile, ", but must lie between 0 and 100."));
    if (isDesignValue() && length != PeriodLength::all && length != PeriodLength::year)
        throw InputError("A design value always covers three calendar years. Leave PERIOD as it is.");
}

std::vector<Period> periodsOf(const std::vector<Day>& days, const PeriodOptions& options, const Task& task) {
    std::vector<Period> periods;
    if (options.isDesignValue()) {
        periods = designPeriods(days);
        task.info("These design values are estimates from a model. Only monitors give regulatory ones.");
    } else {
        for (const Day day : days) {
            if (periods.empty() || !periods.back().calendar.contains(day))
                periods.push_back(periodAround(day, options.length, {days.front(), days.back()}));
            periods.back().days.push_back(day);
        }
    }
    std::vector<std::string> incomplete;
    for (const Period& period : periods) {
        if (!period.isComplete())
            incomplete.push_back(text(period.name, ": ", period.days.size(), " of ", period.daysExpected(), " days"));
    }
    if (!incomplete.empty())
        task.warning(text(
            "Some periods are incomplete, and are marked so (", quotedList(incomplete, 6), "). Their ",
            "figures are of the days that there are. For whole periods, give grids, START and END that cover them."));
    return periods;
}

std::vector<std::vector<Period>> inBatches(const std::vector<Period>& periods) {
    constexpr std::size_t mostPeriods = 32;
    std::vector<std::vector<Period>> batches;
    for (const Period& period : periods) {
        if (batches.empty() || batches.back().size() == mostPeriods ||
            period.days.front() <= batches.back().back().days.back())
            batches.emplace_back();
        batches.back().push_back(period);
    }
    return batches;
}

} // namespace aerofuse
