#include "core/stats/descriptive.h"

#include "core/base/numbers.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>

namespace aerofuse {

double meanOf(const std::vector<double>& values) {
    return values.empty() ? missing : std::accumulate(values.begin(), values.end(), 0.0) / sizeOf(values);
}

double varianceOf(const std::vector<double>& values) {
    const double mean = meanOf(values);
    double squares = 0;
    for (const double value : values)
        squares += square(value - mean);
    return values.size() < 2 ? missing : squares / (sizeOf(values) - 1);
}

double skewnessOf(const std::vector<double>& values) {
    const double mean = meanOf(values);
    double cubes = 0;
    for (const double value : values)
        cubes += std::pow(value - mean, 3);
    return cubes / sizeOf(values) / std::pow(varianceOf(values), 1.5);
}

double quantileOf(std::vector<double> values, double probability) {
    if (values.empty())
        return missing;
    const double position = probability * (sizeOf(values) - 1);
    const int index = static_cast<int>(position);
    const auto below = values.begin() + index;
    std::nth_element(values.begin(), below, values.end());
    if (position == index)
        return *below;
    // Rounded as in R: the last bit of a median decides the ranks of the distances from it, and so R-hat.
    const double above = *std::min_element(below + 1, values.end());
    const double share = position - index;
    return above == *below ? above : (1 - share) * *below + share * above;
}

std::vector<double> ranksOf(const std::vector<double>& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return values[a] < values[b]; });
    std::vector<double> ranks(values.size());
    for (int first = 0, end = 0; first < sizeOf(order); first = end) {
        for (end = first + 1; end < sizeOf(order) && values[order[end]] == values[order[first]];)
            ++end;
        for (int i = first; i < end; ++i)
            ranks[order[i]] = (first + end + 1) / 2.0;
    }
    return ranks;
}

std::vector<double> numbersIn(const std::vector<double>& values) {
    std::vector<double> numbers;
    std::copy_if(values.begin(), values.end(), std::back_inserter(numbers), [](double v) { return !std::isnan(v); });
    return numbers;
}

bool takesSeveralValues(const std::vector<double>& values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) != values.end();
}

double roundStep(double atLeast) {
    const double power = std::pow(10, std::floor(std::log10(atLeast)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= atLeast)
            return factor * power;
    }
    return 10 * power;
}

} // namespace aerofuse
