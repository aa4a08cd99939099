#include "core/families/spacetime/robust_noise.h"

#include "core/families/spacetime/smoother.h"

namespace aerofuse::spacetime {

double extraNoiseOfReading(double error, double variance, double ofStation, bool isReference) {
    constexpr double outlyingSds = 2;
    const double huber = std::abs(error) / std::sqrt(variance + ofStation) / outlyingSds;
    const double extra = ofStation + (variance + ofStation) * std::max(huber - 1, 0.0);
    // A spike at a reference monitor may be real smoke, so it keeps at least half of its pull on the map.
    return isReference ? std::min(extra, variance) : extra;
}

Vector extraNoise(const StateSpace& space, const Matrix& residuals, const Task& task) {
    constexpr double priorRows = 30;
    const Smoothed left = smooth(space, residuals, Wanted::leftOutErrors, task);
    const std::vector<int>& position = space.around.position;
    Vector excess = Vector::Zero(space.stations);
    for (int entry = 0; entry < sizeOf(position); ++entry)
        excess[position[entry]] += space.inEpisode(entry) ? 0 : square(left.errors[entry]) - left.errorVariances[entry];

    Vector extra(sizeOf(position));
    for (int entry = 0; entry < sizeOf(position); ++entry) {
        const Station& station = space.observations.stations[space.around.stations[position[entry]]];
        const double ofStation = excess[position[entry]] / (station.rowCount + priorRows);
        extra[entry] = space.inEpisode(entry) ? 0
                                              : extraNoiseOfReading(left.errors[entry], left.errorVariances[entry],
                                                                    std::max(ofStation, -space.noise[entry] / 2),
                                                                    space.isReference(entry));
    }
    return extra;
}

} // namespace aerofuse::spacetime
