#pragma once

#include <limits>

namespace aerofuse {

/// A missing number is NaN everywhere in core.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double pi = 3.14159265358979323846;

constexpr double square(double x) {
    return x * x;
}

template <class Container>
int sizeOf(const Container& container) {
    return static_cast<int>(container.size());
}

} // namespace aerofuse
