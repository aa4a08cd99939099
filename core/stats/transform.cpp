#include "core/stats/transform.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/stats/descriptive.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace aerofuse {

std::string transformName(Transform transform) {
    return transform == Transform::none ? "none" : transform == Transform::sqrt ? "sqrt" : "log";
}

Transform transformNamed(const std::string& name) {
    for (const Transform transform : {Transform::none, Transform::sqrt, Transform::log}) {
        if (name == transformName(transform))
            return transform;
    }
    throw InputError(text("There is no transform '", name, "'. Choose none, sqrt or log."));
}

FlooredTransform FlooredTransform::learn(Transform kind, const std::vector<double>& values) {
    if (kind != Transform::log)
        return {kind, kind == Transform::sqrt ? 0 : -infinity};
    std::vector<double> positive;
    std::copy_if(values.begin(), values.end(), std::back_inserter(positive), [](double value) { return value > 0; });
    if (positive.empty())
        return {kind, 1};
    return {kind, std::max(0.5 * quantileOf(positive, 0), 0.02 * quantileOf(positive, 0.5))};
}

double FlooredTransform::operator()(double value) const {
    if (kind == Transform::none)
        return value;
    const double raised = value < floor ? floor : value;
    return kind == Transform::sqrt ? std::sqrt(raised) : std::log(raised);
}

} // namespace aerofuse
