#include "algorithms/report/fairmode_section.h"

#include "algorithms/framework/qgis_compat.h"
#include "algorithms/report/chart.h"
#include "core/base/text.h"
#include "core/data/units.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

using fairmode::Assessment;
using fairmode::Parameters;
using fairmode::Station;

struct FairmodeSetting {
    const char* name;
    const char* symbol;
    double Parameters::*value;
    double highest;
    const char* help;
};

constexpr double anyPositive = 1e9;
constexpr std::array<FairmodeSetting, 6> fairmodeSettings{{
    {"FAIRMODE_UR", "U_r", &Parameters::relativeUncertainty, 1,
     "A reading's relative 95% uncertainty at the reference value. PM10: 0.28."},
    {"FAIRMODE_RV", "reference value", &Parameters::referenceValue, anyPositive,
     "In the readings' unit. PM10: 50 µg/m³."},
    {"FAIRMODE_ALPHA", "α", &Parameters::alpha, 1,
     "The part of the uncertainty that does not grow with the concentration. PM10: 0.25."},
    {"FAIRMODE_BETA", "β", &Parameters::beta, anyPositive, "How many times the readings' uncertainty an error may be."},
    {"FAIRMODE_NP", "N_p", &Parameters::np, anyPositive,
     "By how much a year's averaging divides the variance that grows with the concentration."},
    {"FAIRMODE_NNP", "N_np", &Parameters::nnp, anyPositive,
     "By how much a year's averaging divides the rest of the variance."},
}};

bool areForFineParticles(const Parameters& p) {
    const Parameters usual;
    return p.relativeUncertainty == usual.relativeUncertainty && p.referenceValue == usual.referenceValue &&
           p.alpha == usual.alpha;
}

std::string objectiveWords(double mqi) {
    return text(mqi <= 1 ? "met" : "not met", " (", rounded(mqi), ")");
}

/// Of the worst year. Empty where no year has such stations.
std::string worstObjectives(const std::vector<Assessment>& years, bool onlyComplete) {
    double daily = missing;
    double annual = missing;
    std::size_t most = 0;
    for (const Assessment& year : years) {
        const std::vector<Station> stations = onlyComplete ? year.completeStations() : year.stations;
        daily = std::fmax(daily, mqi90(stations, &Station::dailyMqi));
        annual = std::fmax(annual, mqi90(stations, &Station::annualMqi));
        most = std::max(most, stations.size());
    }
    return most == 0 ? ""
                     : text(objectiveWords(daily), " for days and ", objectiveWords(annual), " for annual means, over ",
                            years.size() > 1 ? "up to " : "", counted(most, "station"));
}

std::string fairmodeVerdict(const std::vector<Assessment>& years, const Parameters& parameters) {
    const std::string ofAll = worstObjectives(years, false);
    const std::string ofComplete = worstObjectives(years, true);
    std::string words = text("FAIRMODE's quality objective", areForFineParticles(parameters) ? " for PM2.5" : "",
                             " asks for an indicator of at most 1 at 90% of stations. ",
                             years.size() > 1 ? "In the worst year it is " : "It is ", ofAll, ".");
    if (ofComplete.empty())
        words += " None has the 75% of days that FAIRMODE requires, so this is only indicative.";
    else if (ofComplete != ofAll)
        words += " FAIRMODE counts only those with 75% of the days; so counted, it is " + ofComplete + ".";
    if (!std::all_of(years.begin(), years.end(), std::mem_fn(&Assessment::coversAYear)))
        words += " Means over an incomplete year only stand in for annual ones.";
    return words;
}

Html stationChart(const Assessment& assessment, const std::string& title) {
    Chart chart(Chart::squared, {"Daily indicator", 0, 1.2}, {"Annual indicator", 0, 1.2});
    chart.guide({{-infinity, 1}, {1, 1}, {1, -infinity}});
    const auto draw = [&](const std::vector<Station>& stations, const std::string& colour, const char* name) {
        for (const Station& station : stations)
            chart.dot({station.dailyMqi, station.annualMqi}, colour,
                      text(station.name, ": daily ", rounded(station.dailyMqi), ", annual ", rounded(station.annualMqi),
                           ", ", counted(station.days, "day")));
        chart.legend(colour, name);
    };
    draw(assessment.stations, "#ffffff", "fewer days");
    draw(assessment.completeStations(), seriesColour(0), "75% of the days");
    return captioned(chart.html(), title);
}

} // namespace

void declareFairmode(Algorithm& algorithm) {
    for (const FairmodeSetting& setting : fairmodeSettings) {
        algorithm.declare(
            new QgsProcessingParameterNumber(setting.name, QString("FAIRMODE ") + setting.symbol, compat::realNumber,
                                             Parameters().*setting.value, true, 1e-6, setting.highest),
            QString(setting.help) + " It serves the report's quality indicators; the default is for daily PM2.5.",
            Algorithm::optional | Algorithm::advanced);
    }
}

Parameters readFairmode(const Run& run) {
    Parameters parameters;
    for (const FairmodeSetting& setting : fairmodeSettings)
        parameters.*setting.value = run.number(setting.name).value_or(parameters.*setting.value);
    return parameters;
}

void reportFairmode(const Validation& validation, const Parameters& parameters, Report& report) {
    const char* title = "FAIRMODE quality indicators";
    const std::string& unit = validation.rows.valueUnit;
    if (parameters.referenceValue == Parameters().referenceValue && !unit.empty() &&
        !sameUnit(unit, microgramsPerCubicMetre)) {
        report.sections += section(
            title, {},
            paragraph("The readings are in " + unit +
                      ", and the default reference value is for PM2.5 in µg/m³. "
                      "Set FAIRMODE_RV, FAIRMODE_UR and FAIRMODE_ALPHA for this pollutant to get the indicators."));
        return;
    }
    TextRows rows;
    Html charts;
    for (const ValidatedModel& model : validation.models) {
        const std::vector<Assessment> years = fairmode::assess(model.predictions, validation.rows, parameters);
        if (&model == &validation.models.front())
            report.conclude({fairmodeVerdict(years, parameters)});
        for (const Assessment& assessment : years) {
            const std::string period =
                isoRange(assessment.period) + (assessment.coversAYear() ? "" : " (incomplete year)");
            const auto addRow = [&](const std::vector<Station>& stations, const char* which) {
                rows.push_back({model.label, period, text(stations.size(), which),
                                objectiveWords(mqi90(stations, &Station::dailyMqi)),
                                objectiveWords(mqi90(stations, &Station::annualMqi))});
            };
            const std::vector<Station> complete = assessment.completeStations();
            if (!complete.empty())
                addRow(complete, " with 75% of the days");
            if (complete.size() < assessment.stations.size())
                addRow(assessment.stations, ", with any days");
            charts += stationChart(assessment, model.label + ", " + isoDate(assessment.period.last).substr(0, 4));
        }
    }
    std::string settings;
    for (const FairmodeSetting& setting : fairmodeSettings)
        settings += text(settings.empty() ? "" : ", ", setting.symbol, " = ", parameters.*setting.value);
    report.sections += section(
        title,
        "A station's indicator is its error divided by β times the readings' own uncertainty. The objective is met if "
        "90% of the stations are at or below 1, inside the dashed box; the table gives that 90th percentile. Here " +
            settings + (areForFineParticles(parameters) ? ", which suit daily PM2.5 in µg/m³" : "") +
            ". The advanced parameters change them.",
        tableOf({"Model", "Period", "Stations", "Daily objective", "Annual objective"}, rows, 5) + gallery(charts));
}

} // namespace aerofuse
