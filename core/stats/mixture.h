#pragma once

#include "core/base/numbers.h"
#include "core/stats/transform.h"

namespace aerofuse {

/// A normal variable z on a model's scale, reported as z, max(z, 0)² + offset or exp(z).
struct Component {
    double weight = 0; ///< Zero where the component is absent.
    double location = 0;
    double scale = 0;
    double offset = 0;
    Transform transform = Transform::none;

    /// The reported value at a standard normal deviate.
    double valueAt(double deviate) const;
};

struct Moments {
    double mean = missing;
    double sd = missing;
};

/// A predictive distribution: a view of components, owned elsewhere, whose weights sum to one. If all are absent
/// there is no prediction, and every figure is NaN.
class Mixture {
public:
    Mixture(const Component* first, int count) : first_(first), count_(count) {}

    bool exists() const;
    Moments moments() const;
    double cdf(double value) const;
    double quantile(double probability) const;
    /// Minus infinity outside the open support.
    double logDensity(double value) const;
    /// The continuous ranked probability score (Gneiting and Raftery, 2007).
    double crps(double observed) const;

    const Component* begin() const { return first_; }
    const Component* end() const { return first_ + count_; }

private:
    const Component* first_;
    int count_;
};

/// What the prediction algorithms report. All NaN where there is no prediction.
struct Summary {
    double mean = missing;
    double sd = missing;
    double lower = missing;
    double upper = missing;
    double exceedance = missing;
};

struct SummaryOptions {
    double level = 0.95;        ///< Of the central interval; NaN skips the interval, which is the costly part.
    double threshold = missing; ///< NaN skips the exceedance probability.
};

Summary summarize(const Mixture& mixture, const SummaryOptions& options);

} // namespace aerofuse
