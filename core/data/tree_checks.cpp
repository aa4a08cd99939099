#include "core/data/tree_checks.h"

#include "core/base/numbers.h"

#include <algorithm>

namespace aerofuse {

int storedChoice(const Tree& tree, const std::string& attribute, const std::vector<std::string>& choices) {
    const auto found = std::find(choices.begin(), choices.end(), tree.words(attribute));
    if (found == choices.end())
        throwDamaged(attribute);
    return static_cast<int>(found - choices.begin());
}

void requireStoredWithin(const std::vector<double>& values, double lowest, double highest, const std::string& entry) {
    if (!std::all_of(values.begin(), values.end(), [=](double value) { return value >= lowest && value <= highest; }))
        throwDamaged(entry);
}

void requireStoredFinite(const std::vector<double>& values, const std::string& entry) {
    requireStoredWithin(values, -largestStoredNumber, largestStoredNumber, entry);
}

void requireStoredPositive(const std::vector<double>& values, const std::string& entry) {
    requireStoredWithin(values, 1 / largestStoredNumber, largestStoredNumber, entry);
}

std::vector<int> storedPredictionDraws(const Tree& tree, int posteriorDraws, int fewest) {
    constexpr int most = 1024;
    std::vector<int> draws = tree.integers("prediction_draws", 0, posteriorDraws - 1);
    if (sizeOf(draws) < fewest || sizeOf(draws) > most)
        throwDamaged("prediction_draws");
    return draws;
}

} // namespace aerofuse
