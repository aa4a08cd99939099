#pragma once

#include "core/base/numbers.h"

#include <string>
#include <vector>

namespace aerofuse {

enum class Transform { none, sqrt, log };

std::string transformName(Transform transform);
/// Throws an InputError for an unknown name.
Transform transformNamed(const std::string& name);

/// A transform with the lowest value that it accepts; lower ones are raised to it.
struct FlooredTransform {
    Transform kind = Transform::none;
    double floor = -infinity;

    /// The floor is 0 for the square root. For the logarithm it is half the smallest positive value, but at least 2%
    /// of their median, so that a reading near zero does not become a wild outlier.
    static FlooredTransform learn(Transform kind, const std::vector<double>& values);

    double operator()(double value) const;
};

} // namespace aerofuse
