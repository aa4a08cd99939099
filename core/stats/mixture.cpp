#include "core/stats/mixture.h"

#include "core/stats/normal.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <vector>

namespace aerofuse {
namespace {

bool isPresent(const Component& part) {
    return part.weight > 0;
}

/// The deviate of a reported value, and its derivative, which is zero outside the open support.
std::pair<double, double> deviateAt(const Component& part, double value) {
    double z = value;
    double slope = 1;
    if (part.transform == Transform::sqrt) {
        z = value < part.offset ? -infinity : std::sqrt(value - part.offset);
        slope = z > 0 ? 0.5 / z : 0;
    } else if (part.transform == Transform::log) {
        z = value > 0 ? std::log(value) : -infinity;
        slope = value > 0 ? 1 / value : 0;
    }
    return {(z - part.location) / part.scale, slope / part.scale};
}

std::pair<double, double> meanAndVariance(const Component& part) {
    const double m = part.location;
    const double v = square(part.scale);
    if (part.transform == Transform::none)
        return {m, v};
    if (part.transform == Transform::log) {
        const double mean = std::exp(m + v / 2);
        return {mean, square(mean) * std::expm1(v)};
    }
    if (m > 8 * part.scale) // No mass below zero.
        return {m * m + v + part.offset, v * (4 * m * m + 2 * v)};
    const double above = normalCdf(m / part.scale);
    const double edge = m * part.scale * normalDensity(m / part.scale);
    const double second = (m * m + v) * above + edge;
    const double fourth = (square(m * m) + 6 * m * m * v + 3 * v * v) * above + (m * m + 5 * v) * edge;
    return {std::max(second, 0.0) + part.offset, std::max(fourth - square(second), 0.0)};
}

} // namespace

double Component::valueAt(double deviate) const {
    const double z = location + scale * deviate;
    if (transform == Transform::none)
        return z;
    return transform == Transform::log ? std::exp(z) : square(std::max(z, 0.0)) + offset;
}

bool Mixture::exists() const {
    return std::any_of(begin(), end(), isPresent);
}

Moments Mixture::moments() const {
    double weight = 0;
    double mean = 0;
    double spread = 0;
    for (const Component& part : *this) {
        if (!isPresent(part))
            continue;
        const auto [partMean, partVariance] = meanAndVariance(part);
        const double gap = partMean - mean;
        weight += part.weight;
        mean += gap * (part.weight / weight);
        spread += part.weight * (partVariance + gap * (partMean - mean));
    }
    return weight > 0 ? Moments{mean, std::sqrt(spread)} : Moments{};
}

double Mixture::cdf(double value) const {
    double total = 0;
    for (const Component& part : *this) {
        if (isPresent(part))
            total += part.weight * normalCdf(deviateAt(part, value).first);
    }
    return exists() ? std::min(total, 1.0) : missing;
}

double Mixture::quantile(double probability) const {
    // The components' own quantiles bracket the mixture's; Newton's steps are kept inside the bracket.
    const double deviate = normalQuantile(probability);
    double low = infinity;
    double high = -infinity;
    double guess = 0;
    for (const Component& part : *this) {
        if (!isPresent(part))
            continue;
        const double own = part.valueAt(deviate);
        low = std::min(low, own);
        high = std::max(high, own);
        guess += part.weight * own;
    }
    if (low >= high)
        return low == high ? low : missing;
    // A square-root component has mass at its offset. Iteration would stop just beside it, and miss readings of zero.
    for (const Component& part : *this) {
        if (isPresent(part) && part.transform == Transform::sqrt && part.offset >= low &&
            cdf(part.offset) >= probability && cdf(std::nextafter(part.offset, -infinity)) < probability)
            return part.offset;
    }
    for (int step = 0; step < 200; ++step) {
        double excess = -probability;
        double density = 0;
        for (const Component& part : *this) {
            if (!isPresent(part))
                continue;
            const auto [z, slope] = deviateAt(part, guess);
            excess += part.weight * normalCdf(z);
            density += part.weight * normalDensity(z) * slope;
        }
        (excess < 0 ? low : high) = guess;
        const double newton = guess - excess / density;
        if (std::abs(excess) < 1e-10 * std::min(probability, 1 - probability) || high <= low)
            break;
        guess = newton > low && newton < high ? newton : (low + high) / 2;
    }
    return guess;
}

double Mixture::logDensity(double value) const {
    double total = -infinity;
    for (const Component& part : *this) {
        if (!isPresent(part))
            continue;
        const auto [z, slope] = deviateAt(part, value);
        if (slope == 0)
            continue;
        const double term = std::log(part.weight * slope) + normalLogDensity(z);
        total = std::max(total, term) + std::log1p(std::exp(-std::abs(total - term)));
    }
    return exists() ? total : missing;
}

double Mixture::crps(double observed) const {
    if (!exists())
        return missing;
    // The integral of (F − step)², in pieces of one SD of each component, on which the integrand is smooth.
    std::vector<double> knots{observed};
    for (const Component& part : *this) {
        for (int deviate = -6; deviate <= 6 && isPresent(part); ++deviate)
            knots.push_back(part.valueAt(deviate));
    }
    std::sort(knots.begin(), knots.end());
    double total = 0;
    for (int i = 1; i < sizeOf(knots); ++i) {
        const double step = knots[i - 1] >= observed ? 1 : 0;
        total += boost::math::quadrature::gauss<double, 7>::integrate(
            [&](double value) { return square(cdf(value) - step); }, knots[i - 1], knots[i]);
    }
    return total;
}

Summary summarize(const Mixture& mixture, const SummaryOptions& options) {
    const Moments moments = mixture.moments();
    Summary summary{moments.mean, moments.sd};
    if (std::isnan(moments.mean))
        return summary;
    if (!std::isnan(options.level)) {
        summary.lower = mixture.quantile((1 - options.level) / 2);
        summary.upper = mixture.quantile((1 + options.level) / 2);
    }
    if (!std::isnan(options.threshold))
        summary.exceedance = 1 - mixture.cdf(options.threshold);
    return summary;
}

} // namespace aerofuse
