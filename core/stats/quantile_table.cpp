#include "core/stats/quantile_table.h"

#include "core/stats/normal.h"

namespace aerofuse {
namespace {

using Knots = std::array<double, QuantileTable::knots>;

double deviateOfKnot(int knot) {
    return static_cast<double>(QuantileTable::step) * knot - QuantileTable::reach;
}

/// The integrals, under the standard normal, of each knot's hat function, its square, and its product with the next.
struct HatIntegrals {
    Knots single{};
    Knots squared{};
    Knots withNext{};

    HatIntegrals() {
        constexpr int steps = 16000;
        constexpr double width = 1e-3;
        for (int i = 0; i < steps; ++i) {
            const double z = (i + 0.5 - steps / 2.0) * width;
            const double position = (z - deviateOfKnot(0)) / QuantileTable::step;
            const int knot = std::clamp(static_cast<int>(position), 0, QuantileTable::knots - 2);
            const double up = position - knot;
            const double mass = width * normalDensity(z);
            single[knot] += mass * (1 - up);
            single[knot + 1] += mass * up;
            squared[knot] += mass * square(1 - up);
            squared[knot + 1] += mass * square(up);
            withNext[knot] += mass * up * (1 - up);
        }
    }
};

/// Within 5e-4 (Abramowitz and Stegun, 1964, 26.2.23), and several times as fast as the exact one.
double roughNormalQuantile(double probability) {
    const double t = std::sqrt(-2 * std::log(std::max(std::min(probability, 1 - probability), 1e-15)));
    const double size =
        t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    return probability < 0.5 ? -size : size;
}

/// Guesses each quantile from the components' own, finds the deviates of those guesses, and interpolates back.
Knots quantilesOf(const Mixture& mixture) {
    Knots guesses{};
    int present = 0;
    for (const Component& part : mixture) {
        present += part.weight > 0 ? 1 : 0;
        for (int k = 0; k < QuantileTable::knots && part.weight > 0; ++k)
            guesses[k] += part.weight * part.valueAt(deviateOfKnot(k) * (1 + 0.02 * square(deviateOfKnot(k))));
    }
    if (present == 1) {
        const Component& only =
            *std::find_if(mixture.begin(), mixture.end(), [](auto& part) { return part.weight > 0; });
        for (int k = 0; k < QuantileTable::knots; ++k)
            guesses[k] = only.valueAt(deviateOfKnot(k));
        return guesses;
    }
    Knots deviates{};
    for (int k = 0; k < QuantileTable::knots; ++k)
        deviates[k] =
            std::max(roughNormalQuantile(mixture.cdf(guesses[k])), k > 0 ? deviates[k - 1] + 1e-9 : -infinity);
    if (deviates.front() > -2.5 || deviates.back() < 2.5) { // The components lie far apart.
        for (int k = 0; k < QuantileTable::knots; ++k)
            guesses[k] = mixture.quantile(normalCdf(deviateOfKnot(k)));
        return guesses;
    }
    Knots quantiles{};
    for (int k = 0, below = 0; k < QuantileTable::knots; ++k) {
        while (below < QuantileTable::knots - 2 && deviates[below + 1] < deviateOfKnot(k))
            ++below;
        const double up = (deviateOfKnot(k) - deviates[below]) / (deviates[below + 1] - deviates[below]);
        quantiles[k] = guesses[below] + up * (guesses[below + 1] - guesses[below]);
    }
    return quantiles;
}

} // namespace

QuantileTable::QuantileTable(const Mixture& mixture, const Moments& moments)
    : lowest_(std::any_of(mixture.begin(), mixture.end(),
                          [](const Component& part) { return part.weight > 0 && part.transform == Transform::none; })
                  ? std::numeric_limits<float>::lowest()
                  : 0) {
    static const HatIntegrals integrals;
    Knots quantiles = quantilesOf(mixture);
    double mean = 0;
    for (int k = 0; k < knots; ++k)
        mean += integrals.single[k] * quantiles[k];
    for (double& quantile : quantiles)
        quantile -= mean;
    double variance = 0;
    for (int k = 0; k < knots; ++k)
        variance += quantiles[k] * (integrals.squared[k] * quantiles[k] +
                                    (k > 0 ? 2 * integrals.withNext[k - 1] * quantiles[k - 1] : 0));
    const double stretch = variance > 0 ? moments.sd / std::sqrt(variance) : 0;
    for (int k = 0; k < knots; ++k)
        values_[k] = static_cast<float>(moments.mean + stretch * quantiles[k]);
}

} // namespace aerofuse
