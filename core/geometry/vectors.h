#pragma once

#include "core/geometry/place.h"

/// Places as vectors from the Earth's centre.
namespace aerofuse {

inline Place operator+(const Place& a, const Place& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Place operator-(const Place& a, const Place& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

inline Place operator*(double factor, const Place& a) {
    return {factor * a.x, factor * a.y, factor * a.z};
}

inline double dot(const Place& a, const Place& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Place cross(const Place& a, const Place& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double lengthOf(const Place& a) {
    return std::sqrt(dot(a, a));
}

/// On the unit sphere. The ellipsoid keeps its angles there to a part in 100,000, and so its bisectors.
inline Place directionOf(const Place& a) {
    return (1 / lengthOf(a)) * a;
}

} // namespace aerofuse
