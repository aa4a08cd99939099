#include "core/families/spacetime/robust_noise.h"

#include "core/families/spacetime/smoother.h"

namespace aerofuse::spacetime {

Vector extraNoise(const StateSpace& space, const Matrix& residuals, const Task& task) {
    constexpr double priorRows = 30;
    constexpr double outlyingSds = 2;
    const Smoothed left = smooth(space, residuals, Wanted::leftOutErrors, task);
    const std::vector<int>& position = space.around.position;
    Vector excess = Vector::Zero(space.stations);
    for (int entry = 0; entry < sizeOf(position); ++entry)
        excess[position[entry]] += square(left.errors[entry]) - left.errorVariances[entry];

    Vector extra(sizeOf(position));
    for (int entry = 0; entry < sizeOf(position); ++entry) {
        const Station& station = space.observations.stations[space.around.stations[position[entry]]];
        const double ofStation =
            std::max(excess[position[entry]] / (station.rowCount + priorRows), -space.noise[entry] / 2);
        const double variance = left.errorVariances[entry] + ofStation;
        const double huber = std::abs(left.errors[entry]) / std::sqrt(variance) / outlyingSds;
        extra[entry] = ofStation + variance * std::max(huber - 1, 0.0);
        // A spike at a reference monitor may be real smoke, so it keeps at least half of its pull on the map.
        if (station.network == 0)
            extra[entry] = std::min(extra[entry], left.errorVariances[entry]);
    }
    return extra;
}

} // namespace aerofuse::spacetime
