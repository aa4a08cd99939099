#include "core/data/daily_statistic.h"

#include "core/base/numbers.h"
#include "core/base/text.h"

#include <cmath>

namespace aerofuse {
namespace {

struct HourSummary {
    int count = 0;
    double sum = 0;
    double highest = missing;
};

HourSummary summariseHours(const double* hours, int length) {
    HourSummary summary;
    for (int hour = 0; hour < length; ++hour) {
        if (std::isnan(hours[hour]))
            continue;
        ++summary.count;
        summary.sum += hours[hour];
        summary.highest = std::fmax(summary.highest, hours[hour]);
    }
    return summary;
}

double highestEightHourMean(const double* hours) {
    double highest = missing;
    for (int start = 7; start < hoursPerDay; ++start) {
        const HourSummary window = summariseHours(hours + start, 8);
        if (window.count >= 6)
            highest = std::fmax(highest, window.sum / window.count);
    }
    return highest;
}

} // namespace

double dailyValue(DailyStatistic statistic, const double* hours, int minHours) {
    const HourSummary day = summariseHours(hours, hoursPerDay);
    if (day.count == 0 || day.count < minHours)
        return missing;
    if (statistic == DailyStatistic::max8h)
        return highestEightHourMean(hours);
    return statistic == DailyStatistic::max ? day.highest : day.sum / day.count;
}

double solarUtcOffset(double longitude) {
    return static_cast<double>(std::lround(std::remainder(longitude, 360) / 15));
}

std::string utcOffsetName(double hours) {
    return hours == 0 ? "UTC" : text(hours > 0 ? "UTC+" : "UTC", hours);
}

} // namespace aerofuse
