#pragma once

#include "core/data/tree.h"

/// Getters for entries that a file may hold in the right type and size, and still beyond what a model can use. Each
/// throws a FileError that names the entry.
namespace aerofuse {

/// The largest size of a stored number: its square, and sums of many, are still finite.
inline constexpr double largestStoredNumber = 1e100;

/// The position of a text attribute among its choices.
int storedChoice(const Tree& tree, const std::string& attribute, const std::vector<std::string>& choices);

/// The same for an attribute that files of an earlier format lack, and for which the first choice holds.
inline int storedChoiceOrFirst(const Tree& tree, const std::string& attribute,
                               const std::vector<std::string>& choices) {
    return tree.attributes.count(attribute) > 0 ? storedChoice(tree, attribute, choices) : 0;
}

/// Both ends are inclusive, and NaN is outside.
void requireStoredWithin(const std::vector<double>& values, double lowest, double highest, const std::string& entry);
void requireStoredFinite(const std::vector<double>& values, const std::string& entry);
void requireStoredPositive(const std::vector<double>& values, const std::string& entry);

/// The indices of the posterior draws that predictions average over.
std::vector<int> storedPredictionDraws(const Tree& tree, int posteriorDraws, int fewest);

} // namespace aerofuse
