#pragma once

#include "core/families/vna/vna.h"
#include "core/shapes/delaunay.h"

namespace aerofuse::vna {

/// One day's usable readings. Monitors that share a place count as one, with their mean.
struct DayReadings {
    std::vector<Place> places;
    std::vector<double> values;
    std::vector<double> sources; ///< NaN for plain VNA.
};

/// Of the reference monitors, without rows that lack the source or, under eVNA, where it is not above zero.
std::map<Day, DayReadings> readingsByDay(const Table& rows, const VnaOptions& options);

struct SquaredErrors {
    double sum = 0;
    int count = 0;
};

/// The map of one day. Safe to use from several threads.
class DailySurface {
public:
    /// `readings` must outlive it.
    DailySurface(const DayReadings& readings, const VnaOptions& options);

    /// `neighbours` is working space, to be passed on from one place to the next.
    double at(const Place& place, double source, std::vector<int>& neighbours) const;
    /// Of predicting each place from the others.
    SquaredErrors leaveOneOut() const;

private:
    double average(const Place& place, double source, const std::vector<int>& neighbours) const;

    const DayReadings& readings_;
    VnaMethod method_;
    double power_;
    Delaunay triangulation_;
    std::vector<double> averaged_; ///< By place: the reading, or its ratio to or difference from the source.
};

} // namespace aerofuse::vna
