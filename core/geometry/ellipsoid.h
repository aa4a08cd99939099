#pragma once

/// WGS 84.
namespace aerofuse {

inline constexpr double equatorialRadiusKm = 6378.137;
inline constexpr double eccentricitySquared = 6.69437999014e-3;

} // namespace aerofuse
