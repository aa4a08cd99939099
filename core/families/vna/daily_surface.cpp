#include "core/families/vna/daily_surface.h"

#include <algorithm>

namespace aerofuse::vna {

std::map<Day, DayReadings> readingsByDay(const Table& rows, const VnaOptions& options) {
    struct Sums {
        double value = 0;
        double source = 0;
        int count = 0;
    };
    const DistinctPlaces distinct = distinctPlaces(rows.sitePlaces());
    const std::vector<double>* sources =
        options.method == VnaMethod::vna ? nullptr : &rows.numbers(options.terms.sources.front());
    std::map<Day, std::vector<int>> rowsByDay;
    for (const int row : options.terms.networks.referenceRows(rows)) {
        if (sources == nullptr || (*sources)[row] > (options.method == VnaMethod::evna ? 0 : -infinity))
            rowsByDay[rows.day[row]].push_back(row);
    }
    std::map<Day, DayReadings> days;
    for (const auto& [day, ofDay] : rowsByDay) {
        std::map<int, Sums> byPlace;
        for (const int row : ofDay) {
            Sums& sums = byPlace[distinct.indexOf[rows.site[row]]];
            sums.value += rows.value[row];
            sums.source += sources != nullptr ? (*sources)[row] : missing;
            ++sums.count;
        }
        DayReadings& readings = days[day];
        for (const auto& [place, sums] : byPlace) {
            readings.places.push_back(distinct.places[place]);
            readings.values.push_back(sums.value / sums.count);
            readings.sources.push_back(sums.source / sums.count);
        }
    }
    return days;
}

DailySurface::DailySurface(const DayReadings& readings, const VnaOptions& options)
    : readings_(readings), method_(options.method), power_(options.power),
      triangulation_(readings.places, Delaunay::Beyond::nothing), averaged_(readings.values) {
    for (int place = 0; place < sizeOf(averaged_); ++place) {
        if (method_ == VnaMethod::evna)
            averaged_[place] /= readings.sources[place];
        else if (method_ == VnaMethod::avna)
            averaged_[place] -= readings.sources[place];
    }
}

double DailySurface::at(const Place& place, double source, std::vector<int>& neighbours) const {
    triangulation_.findNaturalNeighbours(place, neighbours);
    return average(place, source, neighbours);
}

SquaredErrors DailySurface::leaveOneOut() const {
    SquaredErrors errors;
    if (averaged_.size() < 2)
        return errors;
    // A place that is taken out and put back regains the edges that it had.
    for (int place = 0; place < sizeOf(averaged_); ++place) {
        errors.sum +=
            square(average(readings_.places[place], readings_.sources[place], triangulation_.neighboursOf(place)) -
                   readings_.values[place]);
        ++errors.count;
    }
    return errors;
}

double DailySurface::average(const Place& place, double source, const std::vector<int>& neighbours) const {
    double sum = 0;
    double weights = 0;
    for (const int neighbour : neighbours) {
        const double km = groundKm(place, readings_.places[neighbour]);
        if (km < samePlaceKm) {
            sum = averaged_[neighbour];
            weights = 1;
            break;
        }
        const double weight = power_ == 2 ? 1 / square(km) : std::pow(km, -power_);
        sum += weight * averaged_[neighbour];
        weights += weight;
    }
    if (method_ == VnaMethod::evna)
        return std::max(source, 0.0) * sum / weights;
    return method_ == VnaMethod::avna ? source + sum / weights : sum / weights;
}

} // namespace aerofuse::vna
