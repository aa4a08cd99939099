#pragma once

#include "core/base/task.h"
#include "core/data/daily_statistic.h"
#include "core/io/grids/field.h"

namespace aerofuse {

struct PlannedStep {
    int granule = 0;
    int step = 0;
    double seconds = 0; ///< From the start of the band's day; 0 for data that is already daily.
};

struct PlannedBand {
    std::string label;
    std::vector<PlannedStep> steps; ///< In order of time.
};

/// Which steps of which files make each band of a stack.
struct DayPlan {
    std::vector<PlannedBand> bands;
    DailyStatistic statistic = DailyStatistic::mean;
    std::optional<double> utcOffset; ///< Empty where unknown.
};

struct DayRequest {
    DayOptions options;
    DayRange dates;
    int minHours = 0; ///< The fewest hours that a model's steps must cover in a day.
};

/// `localOffset` serves where no UTC offset was asked for. Logs how days are made, and warns of those that a model
/// covers only in part. Throws an InputError where files of different kinds are mixed, or no day is left.
DayPlan planDays(const std::vector<Granule>& granules, const DayRequest& request, double localOffset, const Task& task);

} // namespace aerofuse
