#pragma once

#include <vector>

namespace aerofuse {

/// Picks at most `count` draws that stand in for all of them: greedily, those that bring the energy distance between
/// the picked and the whole lowest, on the ranks of each quantity. `quantities` holds the draws of each quantity.
std::vector<int> representativeDraws(const std::vector<std::vector<double>>& quantities, int count);

} // namespace aerofuse
