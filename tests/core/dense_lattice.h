#pragma once

#include "core/stats/linear_algebra.h"

namespace aerofuse::test {

/// κ(D − W) + M/σ² for eight neighbours, written out cell by cell.
inline Matrix denseLatticePrecision(const std::vector<double>& values, int columns, double kappa, double noise) {
    const int cells = static_cast<int>(values.size());
    Matrix precision = Matrix::Zero(cells, cells);
    for (int i = 0; i < cells; ++i) {
        for (int j = 0; j < cells; ++j) {
            if (i != j && std::abs(i % columns - j % columns) <= 1 && std::abs(i / columns - j / columns) <= 1) {
                precision(i, j) = -kappa;
                precision(i, i) += kappa;
            }
        }
        precision(i, i) += std::isnan(values[i]) ? 0 : 1 / noise;
    }
    return precision;
}

/// With zero for a missing one.
inline Vector observedValues(const std::vector<double>& values) {
    Vector observed(values.size());
    for (int i = 0; i < observed.size(); ++i)
        observed[i] = std::isnan(values[i]) ? 0 : values[i];
    return observed;
}

} // namespace aerofuse::test
