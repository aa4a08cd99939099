#include "core/io/monitors/selection.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <algorithm>

namespace aerofuse {
namespace {

const char* statisticWords(DailyStatistic statistic) {
    return std::array{"daily means", "daily 1-hour maxima", "daily 8-hour maxima"}.at(
        static_cast<std::size_t>(statistic));
}

const TableGroup& tableGroupOf(const Collection& collection, const Series& series) {
    return *collection.stations[series.station].tableGroup;
}

/// Daily values cannot become another statistic, and two statistics must not be averaged.
void keepOneStatistic(const Collection& collection, std::vector<int>& chosen, const Task& task) {
    const DailyStatistic wanted = collection.options.day.statistic;
    const auto statisticOf = [&](int index) {
        const Series& series = collection.series[index];
        return tableGroupOf(collection, series).timed ? wanted : series.pollutant.statistic.value_or(wanted);
    };
    std::set<DailyStatistic> held;
    for (const int index : chosen)
        held.insert(statisticOf(index));
    const DailyStatistic kept = held.count(wanted) > 0 ? wanted : *held.rbegin();
    if (kept != wanted && wanted != DailyStatistic::mean)
        throw InputError(text("It holds ", statisticWords(kept), ", which cannot give ", statisticWords(wanted),
                              ". Import hourly readings, or change DAILY_STATISTIC."));
    if (kept != wanted)
        task.warning(text("The input has no daily means. The values are its ", statisticWords(kept), "."));
    if (held.size() > 1)
        task.warning(text("The input has several daily statistics, and only its ", statisticWords(kept), " are read."));
    chosen.erase(std::remove_if(chosen.begin(), chosen.end(), [&](int index) { return statisticOf(index) != kept; }),
                 chosen.end());
}

void reportLosses(const Collection& collection, const std::vector<int>& chosen, const Task& task) {
    Losses all;
    for (const int index : chosen) {
        const Losses& losses = collection.series[index].losses;
        all = {all.flagged + losses.flagged, all.coded + losses.coded, all.incomplete + losses.incomplete};
    }
    if (all.flagged > 0)
        task.info(text("Dropped ", counted(all.flagged, "reading"), " flagged as invalid or excluded."));
    if (all.coded > 0)
        task.info(text("Dropped ", counted(all.coded, "missing-value code"), ", such as -999."));
    if (all.incomplete > 0)
        task.info(text("Dropped ", counted(all.incomplete, "daily row"), " with fewer hours than MIN_HOURS."));
    for (const auto& [column, flags] : collection.keptFlags)
        task.warning(text("Readings with ", quotedList({flags.begin(), flags.end()}, 12), " in the field '", column,
                          "' are kept. List any of these that mean invalid in INVALID_FLAGS."));
}

void convertUnits(const Collection& collection, Selection& selection, const Task& task) {
    const DayOptions& day = collection.options.day;
    const auto unitOf = [&](const Series& series) { return day.inputUnit.empty() ? series.unit : day.inputUnit; };
    std::vector<int> measured;
    std::map<std::string, std::size_t> readings;
    for (const int index : selection.series) {
        const Series& series = collection.series[index];
        if (!series.covariate.empty() || series.values == 0)
            continue;
        measured.push_back(index);
        if (const std::string unit = unitOf(series); !unit.empty())
            readings[quantityOf(unit) == Quantity::massConcentration ? microgramsPerCubicMetre : unit] += series.values;
    }
    if (measured.empty())
        throw InputError("Every reading in it is missing or flagged as invalid. Check the file, and VALUE_FIELD.");
    const auto commonest = std::max_element(readings.begin(), readings.end(),
                                            [](const auto& a, const auto& b) { return a.second < b.second; });
    selection.unit = !day.unit.empty() || readings.empty() ? day.unit : commonest->first;
    if (!day.unit.empty() && quantityOf(day.unit) == Quantity::unknown &&
        (readings.empty() || !sameUnit(commonest->first, day.unit)))
        throw InputError(text("UNIT '", day.unit, "' is not known. Give one such as ug/m3, mg/m3, ppb or ppm."));

    std::set<std::string> logged;
    const double gramsPerMole = readPollutantLabel(selection.pollutant).gramsPerMole;
    for (const int index : measured) {
        const Series& series = collection.series[index];
        const std::string unit = unitOf(series).empty() ? selection.unit : unitOf(series);
        if (!unit.empty() && quantityOf(unit) == Quantity::unknown && !sameUnit(unit, day.unit))
            throw InputError(text("The unit '", unit, "' in '", series.file,
                                  "' is not known. Name it in INPUT_UNIT, as in ",
                                  "ug/m3 or ppb, or keep it by giving it as UNIT."));
        const Gas gas{gramsPerMole, tableGroupOf(collection, series).format->has(european) ? 20.0 : 25.0};
        const std::optional<UnitConversion> conversion =
            unitConversion(unit, selection.unit, gramsPerMole > 0 ? std::optional(gas) : std::nullopt);
        if (!conversion)
            throw InputError(text("The readings of '", series.file, "' are in ", unit, ", which cannot be turned into ",
                                  selection.unit, ". Correct UNIT or INPUT_UNIT, or name the gas in POLLUTANT."));
        selection.conversions[index] = *conversion;
        const std::string change = text(
            "Converted ", unit, " to ", selection.unit, " by the factor ", conversion->factor,
            quantityOf(unit) == quantityOf(selection.unit) ? "" : text(", at ", gas.celsius, " °C and 1 atm"), ".");
        if (!sameUnit(unit, selection.unit) && logged.insert(change).second)
            task.info(change);
        if (unitOf(series).empty() && !readings.empty() && logged.insert("").second)
            task.warning(
                text("Readings in '", series.file, "' state no unit, and are taken to be in ", selection.unit, "."));
    }
}

} // namespace

Selection selectSeries(const Collection& collection, const Task& task) {
    const auto unnamed = [](const Series& series) { return series.pollutant.name.empty(); };
    if (collection.series.empty() && collection.choice.seen().empty())
        throw InputError("No row has a date. Fill them in, or set DATE_FIELD.");
    Selection selection;
    selection.pollutant =
        collection.choice.chosen(std::any_of(collection.series.begin(), collection.series.end(), unnamed));
    const std::vector<std::string> seen = collection.choice.seen();
    if (seen.size() > 1 && !collection.choice.isAsked())
        task.info(
            text("The input has ", quotedList(seen), ". ", selection.pollutant, " is read; POLLUTANT picks another."));
    for (int index = 0; index < sizeOf(collection.series); ++index) {
        const Series& series = collection.series[index];
        // A row that leaves its pollutant blank among rows that name theirs could be anything.
        const bool blankRow =
            unnamed(series) && collection.stations[series.station].tableGroup->namesPollutants && !seen.empty();
        if ((unnamed(series) && !blankRow) || sameName(series.pollutant.name, selection.pollutant))
            selection.series.push_back(index);
    }
    if (selection.series.empty())
        throw InputError(text("No row has both a date and a reading of ", selection.pollutant, ". Check DATE_FIELD."));
    keepOneStatistic(collection, selection.series, task);
    reportLosses(collection, selection.series, task);
    convertUnits(collection, selection, task);
    return selection;
}

} // namespace aerofuse
