#include "core/io/monitors/site_days.h"

#include "core/base/lists.h"
#include "core/base/text.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr std::size_t stuckHours = 8;
constexpr std::size_t stuckDays = 5;

int minutesOf(double hours) {
    return static_cast<int>(std::lround(60 * hours));
}

/// Whether a site's days all lie in the months in which it might be on summer time.
bool couldBeSummerTime(const std::vector<SiteDay>& days, LonLat position, double offset) {
    const auto inWinter = [&](const SiteDay& each) {
        const int month = civilDate(each.day).month;
        return position.lat > 0 ? month == 12 || month <= 2 : month >= 5 && month <= 8;
    };
    return std::abs(position.lat) > 23 && offset > solarUtcOffset(position.lon) && offset == std::round(offset) &&
           std::none_of(days.begin(), days.end(), inWinter);
}

} // namespace

DailyAggregator::DayClock DailyAggregator::clockOf(const ImportedSite& site) const {
    const DayOptions& day = collection_.options.day;
    if (day.utcOffset || site.utcOffset)
        return {day.utcOffset ? day.utcOffset : site.utcOffset};
    DayClock local;
    bool known = day.inputUtcOffset.has_value();
    for (const int index : site.series) {
        const Series& series = collection_.series[index];
        const TableGroup& tableGroup = *collection_.stations[series.station].tableGroup;
        if (tableGroup.format->localOffset)
            return {tableGroup.format->localOffset};
        known = known || series.lowestZone || series.clock;
        // Summer time is ahead, so the lowest offset is the standard one.
        if (series.lowestZone && (tableGroup.localStamps || series.hasZoneOffUtc))
            local = {std::min(*series.lowestZone / 60.0, local.offset.value_or(infinity)),
                     !tableGroup.format->has(standardTime)};
    }
    if (local.offset || !known)
        return local;
    return {day.inputUtcOffset.value_or(0) != 0 ? day.inputUtcOffset : solarUtcOffset(site.site.position.lon)};
}

PlacedReadings DailyAggregator::place(int index, const ImportedSite& site, std::optional<double> offset) {
    const MonitorImportOptions& options = collection_.options;
    const Series& series = collection_.series[index];
    const TableGroup& tableGroup = *collection_.stations[series.station].tableGroup;
    std::vector<Reading> readings = collection_.readings.take(index);
    if (const auto conversion = selection_.conversions.find(index); conversion != selection_.conversions.end()) {
        for (Reading& reading : readings) {
            reading.value = conversion->second(reading.value);
            if (reading.value < options.lowest || reading.value > options.highest) {
                reading.value = missing;
                ++outOfRange_;
            }
        }
    }
    const std::optional<double> unstated = options.day.inputUtcOffset ? options.day.inputUtcOffset
                                           : series.clock             ? series.clock
                                                                      : site.utcOffset;
    const SeriesClock clock{&tableGroup, options.hourEnding.value_or(tableGroup.saysEnding),
                            minutesOf(unstated.value_or(offset.value_or(0))), minutesOf(offset.value_or(0))};
    PlacedReadings placed = placeReadings(std::move(readings), clock);
    if (!series.covariate.empty())
        return placed;
    tooLong_ += placed.tooLong;
    if (!placed.hours.empty() && placed.step > 0)
        notes_.insert(text("Times are read as the ", clock.ending ? "end" : "beginning", " of a step of ",
                           placed.step < 60 ? "under an hour" : counted(placed.step / 60, "hour"),
                           options.hourEnding ? "." : "; if that is wrong, set HOUR_LABEL."));
    if (!placed.hours.empty() && !unstated && !series.lowestZone)
        (options.day.utcOffset ? warnings_ : notes_)
            .insert("Times that state no clock are taken as local standard time, and not shifted. If they are on "
                    "another clock, set INPUT_UTC_OFFSET.");
    if (!placed.hours.empty() && placed.step == 0 && options.hourEnding.value_or(false))
        warnings_.insert("HOUR_LABEL is ignored where a file or its format states when each reading starts.");
    if (!placed.days.empty() && options.day.utcOffset)
        warnings_.insert("Daily values keep their dates, whatever UTC_OFFSET is.");
    if (!placed.days.empty() && options.day.statistic != DailyStatistic::mean && !series.pollutant.statistic)
        warnings_.insert("Daily values are kept as they are, whatever DAILY_STATISTIC is.");
    if (!placed.days.empty() && tableGroup.timed && placed.step > 0)
        notes_.insert("Readings that are a day or more apart are taken as daily values.");
    return placed;
}

void DailyAggregator::noteStuck(const std::vector<TimedValue>& values, bool hourly, const std::string& site) {
    for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
        for (++end; end < values.size() && values[end].value == values[first].value;)
            ++end;
        if (end - first < (hourly ? stuckHours : stuckDays))
            continue;
        ++stuckRuns_;
        stuck_.try_emplace(site,
                           text(site, ": ", values[first].value, " for ", counted(end - first, hourly ? "hour" : "day"),
                                " from ", isoDate(hourly ? dayOfHour(values[first].time) : values[first].time)));
    }
}

std::map<Day, SiteDay> DailyAggregator::instrumentDays(Instrument& instrument, const std::string& site) {
    const MonitorImportOptions& options = collection_.options;
    std::map<Day, SiteDay> days;
    for (auto& entry : instrument.daysByRank) {
        std::vector<TimedValue>& values = entry.second;
        const std::size_t before = values.size();
        averageRepeats(values);
        repeats_ += before - values.size();
        noteStuck(values, /*hourly=*/false, site);
        for (const TimedValue& each : values)
            days.try_emplace(each.time, SiteDay{each.time, 0, each.value});
    }
    std::vector<TimedValue>& hours = instrument.hours;
    averageRepeats(hours);
    noteStuck(hours, /*hourly=*/true, site);
    for (auto first = hours.begin(); first != hours.end();) {
        const Day day = dayOfHour(first->time);
        std::array<double, hoursSpanned(DailyStatistic::max8h)> values{};
        values.fill(missing);
        int covered = 0;
        for (auto at = first; at != hours.end() && at->time - day * hoursPerDay < sizeOf(values); ++at) {
            values[at->time - day * hoursPerDay] = at->value;
            covered += dayOfHour(at->time) == day ? 1 : 0;
        }
        first += covered;
        if (const double value = dailyValue(options.day.statistic, values.data(), options.minHours); std::isnan(value))
            ++shortDays_;
        else
            days.try_emplace(day, SiteDay{day, covered, value});
    }
    return days;
}

SiteDays DailyAggregator::make(const ImportedSite& site) {
    const DayClock clock = clockOf(site);
    SiteDays made;
    std::map<std::string, Instrument> instruments;
    bool hourly = false;
    for (const int index : site.series) {
        const Series& series = collection_.series[index];
        PlacedReadings placed = place(index, site, clock.offset);
        std::vector<TimedValue>& days = series.covariate.empty()
                                            ? instruments[series.instrument].daysByRank[series.rank]
                                            : made.covariates[series.covariate];
        days.insert(days.end(), placed.days.begin(), placed.days.end());
        if (series.covariate.empty()) {
            std::vector<TimedValue>& hours = instruments[series.instrument].hours;
            hours.insert(hours.end(), placed.hours.begin(), placed.hours.end());
            hourly = hourly || !placed.hours.empty();
        } else {
            for (const TimedValue& hour : placed.hours)
                days.push_back({dayOfHour(hour.time), hour.value});
        }
    }
    for (auto& covariate : made.covariates)
        averageRepeats(covariate.second);

    std::vector<TimedValue> values;
    std::map<Day, int> covered;
    for (auto& instrument : instruments) {
        for (const auto& [day, own] : instrumentDays(instrument.second, site.site.name)) {
            values.push_back({day, own.value});
            covered[day] = std::max(covered[day], own.hours);
        }
    }
    sharedDays_ += values.size() - covered.size();
    averageRepeats(values);
    for (const TimedValue& each : values)
        made.days.push_back({each.time, covered[each.time], each.value});

    made.utcOffset = hourly ? clock.offset : site.utcOffset ? site.utcOffset : collection_.options.day.inputUtcOffset;
    if (hourly && clock.offset) {
        offsets_.insert(*clock.offset);
        if (clock.fromStamps && couldBeSummerTime(made.days, site.site.position, *clock.offset))
            maybeSummerTime_.push_back(site.site.name);
    }
    return made;
}

void DailyAggregator::report(const Task& task) const {
    for (const std::string& note : notes_)
        task.info(note);
    for (const std::string& warning : warnings_)
        task.warning(warning);
    if (!offsets_.empty())
        task.info(text("Days start at midnight ", utcOffsetName(*offsets_.begin()),
                       offsets_.size() > 1 ? " to " + utcOffsetName(*offsets_.rbegin()) + ", by site" : "", "."));
    if (!maybeSummerTime_.empty())
        task.warning(text("The written UTC offset could be summer time at ", quotedList(maybeSummerTime_, 5),
                          ", which ",
                          "have no winter readings to show it. For days in standard time, set UTC_OFFSET."));
    if (outOfRange_ > 0)
        task.info(text("Dropped ", counted(outOfRange_, "reading"), " outside VALID_RANGE."));
    if (tooLong_ > 0)
        task.warning(text("Dropped ", counted(tooLong_, "sample"), " of more than a day."));
    if (shortDays_ > 0)
        task.info(text("Dropped ", counted(shortDays_, "instrument-day"), " with fewer than ",
                       counted(collection_.options.minHours, "hour"), " (MIN_HOURS)."));
    if (repeats_ > 0)
        task.info(
            text("Averaged ", counted(repeats_, "reading"), " with an earlier one of the same instrument and day."));
    if (sharedDays_ > 0)
        task.info(text("Averaged ", counted(sharedDays_, "instrument-day"), " with another at the same site."));
    const std::vector<std::string> runs = valuesOf(stuck_);
    if (stuckRuns_ > 0)
        task.warning(text("Values look stuck in ", counted(stuckRuns_, "run"), " at ", counted(runs.size(), "site"),
                          ", and are kept: ", quotedList(runs, 10), ". Check those instruments."));
}

std::string DailyAggregator::shortfall() const {
    if (shortDays_ > 0)
        return text("No site has a day with ", counted(collection_.options.minHours, "hour"),
                    " of valid readings. Add the ", "files of the other hours, or lower MIN_HOURS.");
    return outOfRange_ > 0 ? "No reading lies in VALID_RANGE. Give it in the output's unit."
                           : "No site with coordinates has a valid reading of a day or less.";
}

} // namespace aerofuse
