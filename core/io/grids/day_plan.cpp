#include "core/io/grids/day_plan.h"

#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/data/band_calendar.h"
#include "core/io/grids/time_text.h"

#include <algorithm>
#include <map>
#include <set>

namespace aerofuse {
namespace {

struct FileStep {
    PlannedStep place;
    TimeStep time;
    const FieldLayout* layout;
};

const char* kindOfStep(const TimeStep& time) {
    return time.period ? "a value per day or longer" : time.isDated() ? "times of day" : "no date";
}

/// Returns the median gap, or zero for a single moment.
double usualGap(const std::set<double>& moments) {
    std::vector<double> gaps;
    for (auto later = std::next(moments.begin()); later != moments.end(); ++later)
        gaps.push_back(*later - *std::prev(later));
    std::sort(gaps.begin(), gaps.end());
    return gaps.empty() ? 0 : gaps[(gaps.size() - 1) / 2];
}

/// A model's steps are daily values if all have the same time of day. A single step is one only at midnight.
void recogniseDailySteps(std::vector<FileStep>& steps) {
    std::set<double> moments;
    std::set<double> timesOfDay;
    for (const FileStep& step : steps) {
        if (std::isnan(step.time.seconds))
            continue;
        if (step.layout->observed)
            return;
        moments.insert(step.time.seconds);
        timesOfDay.insert(step.time.seconds - dayAtSeconds(step.time.seconds) * secondsPerDay);
    }
    if (timesOfDay.size() != 1 || (moments.size() == 1 && *timesOfDay.begin() != 0))
        return;
    for (FileStep& step : steps) {
        if (!std::isnan(step.time.seconds))
            step.time = {missing, DayRange{dayAtSeconds(step.time.seconds), dayAtSeconds(step.time.seconds)}};
    }
}

std::vector<FileStep> stepsOfOneKind(const std::vector<Granule>& granules) {
    std::vector<FileStep> steps;
    for (int granule = 0; granule < sizeOf(granules); ++granule) {
        const FieldLayout& layout = granules[granule].layout;
        for (int step = 0; step < sizeOf(layout.steps); ++step)
            steps.push_back({{granule, step}, layout.steps[step], &layout});
    }
    if (steps.empty())
        throw InputError(text("'", granules.front().layout.file, "' has no time step. Fetch or write it again."));
    recogniseDailySteps(steps);
    for (const FileStep& step : steps) {
        if (std::string_view(kindOfStep(step.time)) != kindOfStep(steps.front().time))
            throw InputError(text("'", steps.front().layout->file, "' has ", kindOfStep(steps.front().time), ", but '",
                                  step.layout->file, "' has ", kindOfStep(step.time), ". Import them separately."));
    }
    return steps;
}

void requireABand(const DayPlan& plan, DayRange span) {
    if (plan.bands.empty())
        throw InputError(text("No day is left: the files span ", isoRange(span), ". Check START, END and MIN_HOURS."));
}

std::optional<double> clockOfDailyValues(const std::vector<FileStep>& steps, const DayOptions& options) {
    std::set<std::optional<double>> clocks;
    for (const FileStep& step : steps) {
        const std::optional<double> own = step.layout->statedClock ? step.layout->statedClock : options.inputUtcOffset;
        clocks.insert(own || step.layout->localDays ? own : 0);
    }
    return clocks.size() == 1 ? *clocks.begin() : std::nullopt;
}

DayPlan planPeriods(const std::vector<FileStep>& steps, const DayRequest& request, const Task& task) {
    std::map<std::string, std::vector<PlannedStep>> bands;
    DayRange span = DayRange::none();
    for (const FileStep& step : steps) {
        const DayRange period = step.time.period.value_or(DayRange{0, 0});
        span.include(period);
        const DayRange wanted{std::max(period.first, request.dates.first), std::min(period.last, request.dates.last)};
        const std::string label = periodLabel(period);
        if (!label.empty() && wanted.first <= wanted.last)
            bands[label].push_back(step.place);
        for (Day day = wanted.first; label.empty() && day <= wanted.last; ++day)
            bands[isoDate(day)].push_back(step.place);
        task.checkCancelled();
        if (bands.size() > limits::bands)
            limits::refuse(text("With '", step.layout->file, "', the stack would have"), limits::bands, "bands",
                           "Check its dates, or give START and END.");
    }
    DayPlan plan{{}, DailyStatistic::mean, clockOfDailyValues(steps, request.options)};
    std::vector<std::string> labels;
    for (auto& [label, own] : bands) {
        if (!labels.empty() && startsWith(label, labels.back()))
            throw InputError(text("The files hold values both for ", labels.back(), " and for ", label,
                                  ". Import them separately."));
        plan.bands.push_back({labels.emplace_back(label), std::move(own)});
    }
    requireABand(plan, span);
    task.info("The input has a value per day or longer, so its dates are kept as they are.");
    if (const std::optional<double> asked = request.options.utcOffset;
        asked && plan.utcOffset && asked != plan.utcOffset)
        task.warning(text("Daily values cannot be shifted: the days stay those of ",
                          utcOffsetName(plan.utcOffset.value_or(0)), ", not ", utcOffsetName(*asked),
                          ". If the file's days are local ones, set INPUT_UTC_OFFSET."));
    if (request.options.statistic != DailyStatistic::mean)
        task.warning("DAILY_STATISTIC has no effect on values that are already daily.");
    return plan;
}

/// Removes the days of too few hours, and warns of the others that are not whole.
void screenPartialDays(DayPlan& plan, double gap, int minHours, const Task& task) {
    std::vector<PlannedBand> kept;
    std::vector<std::string> partial;
    std::vector<std::string> dropped;
    for (PlannedBand& band : plan.bands) {
        std::set<double> moments;
        for (const PlannedStep& step : band.steps)
            moments.insert(step.seconds);
        const double hours = static_cast<double>(std::distance(moments.begin(), moments.lower_bound(secondsPerDay))) *
                             (gap > 0 ? gap / secondsPerHour : 1);
        if (hours < hoursPerDay - 0.01)
            (hours < minHours ? dropped : partial).push_back(text(band.label, " (", hours, " h)"));
        if (hours >= minHours)
            kept.push_back(std::move(band));
    }
    plan.bands = std::move(kept);
    if (!dropped.empty())
        task.info(text("Left out ", counted(dropped.size(), "day"), " below MIN_HOURS: ", quotedList(dropped, 5), "."));
    if (!partial.empty())
        task.warning(text("The time steps cover only part of ", counted(partial.size(), "day"), ": ",
                          quotedList(partial, 5),
                          ". Add the files before and after, or leave such days out with importgrid's MIN_HOURS."));
}

DayPlan planMoments(std::vector<FileStep> steps, const DayRequest& request, double offset, const Task& task) {
    std::set<double> moments;
    for (FileStep& step : steps) {
        const double clock = step.layout->statedClock.value_or(request.options.inputUtcOffset.value_or(0));
        moments.insert(step.time.seconds += (offset - clock) * secondsPerHour);
    }
    std::stable_sort(steps.begin(), steps.end(),
                     [](const FileStep& a, const FileStep& b) { return a.time.seconds < b.time.seconds; });
    DayPlan plan{{}, request.options.statistic, offset};
    const double gap = usualGap(moments);
    if (plan.statistic == DailyStatistic::max8h && (gap == 0 || gap > secondsPerHour))
        throw InputError(text("An 8-hour mean needs hourly values, which '", steps.front().layout->file,
                              "' lacks. Give hourly files, or choose another DAILY_STATISTIC."));
    std::map<Day, std::vector<PlannedStep>> days;
    for (const FileStep& step : steps) {
        const Day own = dayAtSeconds(step.time.seconds);
        for (const Day day : {own - 1, own}) {
            const double seconds = step.time.seconds - day * secondsPerDay;
            const bool spanned =
                day == own || (days.count(day) > 0 && seconds < hoursSpanned(plan.statistic) * secondsPerHour);
            if (spanned && request.dates.contains(day))
                days[day].push_back({step.place.granule, step.place.step, seconds});
        }
    }
    for (auto& [day, own] : days)
        plan.bands.push_back({isoDate(day), std::move(own)});
    task.info(text("Days run from midnight to midnight in ", utcOffsetName(offset), "."));
    if (!steps.front().layout->observed)
        screenPartialDays(plan, gap, request.minHours, task);
    requireABand(plan, {dayAtSeconds(*moments.begin()), dayAtSeconds(*moments.rbegin())});
    return plan;
}

} // namespace

DayPlan planDays(const std::vector<Granule>& granules, const DayRequest& request, double localOffset,
                 const Task& task) {
    const std::vector<FileStep> steps = stepsOfOneKind(granules);
    if (steps.front().time.period)
        return planPeriods(steps, request, task);
    if (steps.front().time.isDated())
        return planMoments(steps, request, request.options.utcOffset.value_or(localOffset), task);
    PlannedBand band;
    for (const FileStep& step : steps) {
        // Tiles of one map lie side by side. Files on the same cells are a series that has lost its dates.
        if (step.layout != steps.front().layout && !step.layout->isSwath() &&
            step.layout->lattice == steps.front().layout->lattice)
            throw InputError(text("'", steps.front().layout->file, "' and '", step.layout->file, "' have no date. ",
                                  "Put one in each name, such as 2019-03-19, or import them separately."));
        band.steps.push_back(step.place);
    }
    task.info("The input has no date, so its one band holds for all days.");
    return {{band}, DailyStatistic::mean, {}};
}

} // namespace aerofuse
