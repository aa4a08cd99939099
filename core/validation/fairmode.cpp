#include "core/validation/fairmode.h"

#include "core/validation/grouping.h"

#include <algorithm>
#include <iterator>

namespace aerofuse::fairmode {
namespace {

/// Averaging shrinks the part that is proportional to the concentration by `np`, and the other by `nnp`.
double uncertainty(double concentration, const Parameters& p, double np, double nnp) {
    return p.relativeUncertainty *
           std::sqrt((1 - square(p.alpha)) * square(concentration) / np + square(p.alpha * p.referenceValue) / nnp);
}

Station assessStation(const std::string& name, const std::vector<HeldOutPrediction>& days,
                      const Parameters& parameters) {
    Station station{name, sizeOf(days), 0, 0};
    double squaredErrors = 0;
    double squaredUncertainties = 0;
    for (const HeldOutPrediction& day : days) {
        station.observedMean += day.observed / station.days;
        station.predictedMean += day.summary.mean / station.days;
        squaredErrors += square(day.summary.mean - day.observed);
        squaredUncertainties += square(uncertainty(day.observed, parameters, 1, 1));
    }
    station.dailyMqi = std::sqrt(squaredErrors / squaredUncertainties) / parameters.beta;
    station.annualMqi = std::abs(station.predictedMean - station.observedMean) /
                        (parameters.beta * annualUncertainty(station.observedMean, parameters));
    return station;
}

} // namespace

bool Assessment::coversAYear() const {
    return period.length() >= leastAvailability * 365;
}

std::vector<Station> Assessment::completeStations() const {
    std::vector<Station> complete;
    std::copy_if(stations.begin(), stations.end(), std::back_inserter(complete),
                 [&](const Station& station) { return station.days >= leastAvailability * period.length(); });
    return complete;
}

double annualUncertainty(double mean, const Parameters& parameters) {
    return uncertainty(mean, parameters, parameters.np, parameters.nnp);
}

std::vector<Assessment> assess(const std::vector<HeldOutPrediction>& predictions, const Table& rows,
                               const Parameters& parameters) {
    const DayRange whole = rows.dayRange();
    const bool byYear = whole.length() > 366;
    const auto yearOf = [&](int row) { return byYear ? civilDate(rows.day[row]).year : 0; };
    std::vector<Assessment> assessments;
    for (const auto& [year, ofYear] : groupedBy(predictions, yearOf)) {
        Assessment& assessment = assessments.emplace_back();
        assessment.period = {std::max(whole.first, dayOf({year, 1, 1}).value_or(whole.first)),
                             std::min(whole.last, dayOf({year, 12, 31}).value_or(whole.last))};
        for (const auto& [name, days] : groupedBy(ofYear, [&](int row) { return rows.sites[rows.site[row]].name; }))
            assessment.stations.push_back(assessStation(name, days, parameters));
    }
    return assessments;
}

double mqi90(const std::vector<Station>& stations, double Station::*indicator) {
    if (stations.empty())
        return missing;
    // By rank from 1, interpolated at rank 0.9 n. The zero gives a lone station the guidance's 0.9 of its own value.
    std::vector<double> ranked{0};
    for (const Station& station : stations)
        ranked.push_back(station.*indicator);
    std::sort(ranked.begin(), ranked.end());
    const int tenths = 9 * sizeOf(stations);
    const int rank = tenths / 10;
    return ranked[rank] + (ranked[rank + 1] - ranked[rank]) * (tenths % 10) / 10;
}

} // namespace aerofuse::fairmode
