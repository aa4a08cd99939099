#include "core/geometry/place.h"

#include "core/base/numbers.h"
#include "core/geometry/ellipsoid.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace aerofuse {

Place placeOf(LonLat position) {
    const double lon = position.lon * pi / 180;
    const double lat = position.lat * pi / 180;
    const double sinLat = std::sin(lat);
    const double normalRadius = equatorialRadiusKm / std::sqrt(1 - eccentricitySquared * sinLat * sinLat);
    const double fromAxis = normalRadius * std::cos(lat);
    return {fromAxis * std::cos(lon), fromAxis * std::sin(lon), normalRadius * (1 - eccentricitySquared) * sinLat};
}

double groundKm(const Place& a, const Place& b) {
    constexpr double meanDiameter = 2 * 6371.0088;
    return meanDiameter * std::asin(std::min(1.0, chordKm(a, b) / meanDiameter));
}

DistinctPlaces distinctPlaces(const std::vector<Place>& places) {
    // Sorted by position, so that the result depends on neither the order nor the names of the sites.
    std::vector<int> order(places.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) {
        return std::tie(places[a].x, places[a].y, places[a].z) < std::tie(places[b].x, places[b].y, places[b].z);
    });
    DistinctPlaces distinct{{}, std::vector<int>(places.size())};
    for (const int given : order) {
        const Place& place = places[given];
        int found = -1;
        for (int i = sizeOf(distinct.places) - 1; i >= 0 && place.x - distinct.places[i].x <= samePlaceKm; --i) {
            if (chordKm(place, distinct.places[i]) <= samePlaceKm)
                found = i;
        }
        if (found < 0) {
            found = sizeOf(distinct.places);
            distinct.places.push_back(place);
        }
        distinct.indexOf[given] = found;
    }
    return distinct;
}

} // namespace aerofuse
