#pragma once

#include <cmath>
#include <vector>

namespace aerofuse {

/// Degrees in WGS 84.
struct LonLat {
    double lon = 0;
    double lat = 0;
};

/// A point on the WGS 84 ellipsoid in Earth-centred kilometres. Any covariance that is valid in three dimensions is
/// valid on chords between places, anywhere on Earth.
struct Place {
    double x = 0;
    double y = 0;
    double z = 0;
};

Place placeOf(LonLat position);

inline double chordKm(const Place& a, const Place& b) {
    return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
}

/// The distance along the ground: the chord bent to the Earth's mean radius.
double groundKm(const Place& a, const Place& b);

/// Places within a metre of each other count as one.
inline constexpr double samePlaceKm = 0.001;

struct DistinctPlaces {
    std::vector<Place> places;
    std::vector<int> indexOf; ///< For each given place, its entry in `places`.
};
DistinctPlaces distinctPlaces(const std::vector<Place>& places);

} // namespace aerofuse
