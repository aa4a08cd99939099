#pragma once

#include "core/validation/validation.h"

/// The modelling quality indicators (MQI) of FAIRMODE's guidance, version 3.3 (Janssen and Thunis, 2022).
namespace aerofuse::fairmode {

/// The defaults are those for daily PM2.5 in µg/m³.
struct Parameters {
    double relativeUncertainty = 0.36;
    double referenceValue = 25;
    double alpha = 0.5;
    double beta = 2;
    double np = 20;
    double nnp = 1.5;
};

/// The share of a period's days that a station needs in order to count.
inline constexpr double leastAvailability = 0.75;

struct Station {
    std::string name;
    int days = 0;
    double observedMean = missing;
    double predictedMean = missing;
    double dailyMqi = missing;
    double annualMqi = missing; ///< Of the mean over its days.
};

struct Assessment {
    DayRange period;
    std::vector<Station> stations;

    /// Whether the period is long enough for its means to stand for a year's.
    bool coversAYear() const;
    /// Those with `leastAvailability` of the period's days.
    std::vector<Station> completeStations() const;
};

/// The 95% uncertainty of a measured annual mean.
double annualUncertainty(double mean, const Parameters& parameters);

/// One assessment of rows that span up to 366 days, and otherwise one for each calendar year.
std::vector<Assessment> assess(const std::vector<HeldOutPrediction>& predictions, const Table& rows,
                               const Parameters& parameters);

/// The indicator that 90% of the stations stay within; the objective is met where it is at most 1. NaN for no station.
double mqi90(const std::vector<Station>& stations, double Station::*indicator);

} // namespace aerofuse::fairmode
