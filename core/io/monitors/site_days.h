#pragma once

#include "core/io/monitors/selection.h"
#include "core/io/monitors/series_hours.h"
#include "core/io/monitors/sites.h"

namespace aerofuse {

struct SiteDay {
    Day day = 0;
    int hours = 0; ///< The most hours that an instrument covered, or 0 for a value that came as daily.
    double value = 0;
};

struct SiteDays {
    std::vector<SiteDay> days;                                 ///< Ascending.
    std::map<std::string, std::vector<TimedValue>> covariates; ///< Daily means, ascending.
    std::optional<double> utcOffset;
};

/// Turns each site's readings into days, and keeps count of what the log should say.
class DailyAggregator {
public:
    /// The arguments must outlive this.
    DailyAggregator(Collection& collection, const Selection& selection)
        : collection_(collection), selection_(selection) {}

    /// Returns the site's days, and removes its readings from the collection.
    SiteDays make(const ImportedSite& site);
    void report(const Task& task) const;
    /// Returns the message for an import that gave no day at all.
    std::string shortfall() const;

private:
    struct Instrument {
        std::vector<TimedValue> hours;
        std::map<int, std::vector<TimedValue>> daysByRank;
    };
    struct DayClock {
        std::optional<double> offset;
        bool fromStamps = false;
    };
    DayClock clockOf(const ImportedSite& site) const;
    PlacedReadings place(int index, const ImportedSite& site, std::optional<double> offset);
    std::map<Day, SiteDay> instrumentDays(Instrument& instrument, const std::string& site);
    void noteStuck(const std::vector<TimedValue>& values, bool hourly, const std::string& site);

    Collection& collection_;
    const Selection& selection_;
    std::size_t outOfRange_ = 0;
    std::size_t tooLong_ = 0;
    std::size_t shortDays_ = 0;
    std::size_t repeats_ = 0;
    std::size_t sharedDays_ = 0;
    std::size_t stuckRuns_ = 0;
    std::map<std::string, std::string> stuck_; ///< Describes each site's first run of equal values.
    std::vector<std::string> maybeSummerTime_;
    std::set<std::string> notes_;
    std::set<std::string> warnings_;
    std::set<double> offsets_;
};

} // namespace aerofuse
