#include "core/geometry/extent.h"

#include "core/base/numbers.h"
#include "core/geometry/vectors.h"

#include <algorithm>

namespace aerofuse {

double extentKm(const std::vector<Place>& places) {
    const double share = 1.0 / sizeOf(places);
    Place centre;
    for (const Place& place : places)
        centre = centre + share * place;
    double meanSquare = 0;
    for (const Place& place : places)
        meanSquare += share * square(chordKm(place, centre));
    return 2 * std::sqrt(meanSquare);
}

std::vector<double> nearestKm(const std::vector<Place>& places, const std::vector<Place>& others) {
    std::vector<double> nearest(places.size(), infinity);
    if (places.empty())
        return nearest;
    double radius = 0;
    for (const Place& place : places)
        radius = std::max(radius, chordKm(place, places.front()));
    for (const Place& other : others)
        nearest.front() = std::min(nearest.front(), chordKm(other, places.front()));
    // One that is farther from the first place than this is nearest to none of them.
    const double reach = nearest.front() + 2 * radius;
    for (const Place& other : others) {
        if (chordKm(other, places.front()) > reach)
            continue;
        for (std::size_t i = 1; i < places.size(); ++i)
            nearest[i] = std::min(nearest[i], chordKm(other, places[i]));
    }
    return nearest;
}

std::vector<double> nearestOtherKm(const std::vector<Place>& places) {
    std::vector<double> nearest(places.size(), infinity);
    for (std::size_t i = 0; i < places.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const double distance = chordKm(places[i], places[j]);
            nearest[i] = std::min(nearest[i], distance);
            nearest[j] = std::min(nearest[j], distance);
        }
    }
    return nearest;
}

} // namespace aerofuse
