#include "core/simulation/smooth_noise.h"

#include "core/base/numbers.h"

#include <array>
#include <cmath>

namespace aerofuse::simulation {
namespace {

/// The weights of today's shock and the three before it. Their squares sum to 1.
constexpr std::array<double, 4> shockWeights{0.7, 0.5, 0.5, 0.1};

/// The four knots that a cell blends along one axis.
struct KnotBlend {
    int first = 0;
    std::array<double, 4> weights{};
};

/// Cubic B-spline weights, scaled so that the variance is the same on and between knots.
std::vector<KnotBlend> knotBlends(int cells, double knotsPerCell) {
    std::vector<KnotBlend> blends(cells);
    for (int cell = 0; cell < cells; ++cell) {
        const double position = (cell + 0.5) * knotsPerCell;
        KnotBlend& blend = blends[cell];
        blend.first = static_cast<int>(position);
        const double t = position - blend.first;
        const double s = 1 - t;
        blend.weights = {s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t};
        double squares = 0;
        for (const double weight : blend.weights)
            squares += square(weight);
        for (double& weight : blend.weights)
            weight /= std::sqrt(squares);
    }
    return blends;
}

/// Adds `weight` times the surface through independent normal knots.
void addKnotSurface(std::vector<double>& cells, double weight, const Region& region, double scaleKm,
                    const Random& random) {
    const std::vector<KnotBlend> across = knotBlends(region.columns, region.cellKm / scaleKm);
    const std::vector<KnotBlend> down = knotBlends(region.rows, region.cellKm / scaleKm);

    std::vector<double> knots(across.back().first + 4);
    std::vector<std::vector<double>> knotRows(down.back().first + 4, std::vector<double>(region.columns));
    for (int knotRow = 0; knotRow < sizeOf(knotRows); ++knotRow) {
        Random draws = random.stream(knotRow);
        for (double& knot : knots)
            knot = weight * draws.normal();
        for (int column = 0; column < region.columns; ++column) {
            for (int k = 0; k < 4; ++k)
                knotRows[knotRow][column] += across[column].weights[k] * knots[across[column].first + k];
        }
    }
    for (int row = 0; row < region.rows; ++row) {
        for (int k = 0; k < 4; ++k) {
            const double share = down[row].weights[k];
            const std::vector<double>& knotRow = knotRows[down[row].first + k];
            for (int column = 0; column < region.columns; ++column)
                cells[row * region.columns + column] += share * knotRow[column];
        }
    }
}

Random shockOf(const Random& random, int day, int daysBefore) {
    return random.stream(day + sizeOf(shockWeights) - daysBefore);
}

} // namespace

double persistentNormal(const Random& random, int day) {
    double sum = 0;
    for (int lag = 0; lag < sizeOf(shockWeights); ++lag)
        sum += shockWeights[lag] * shockOf(random, day, lag).normal();
    return sum;
}

std::vector<double> smoothNoise(const Region& region, double scaleKm, const Random& random, int day) {
    std::vector<double> cells(region.cellCount());
    for (int lag = 0; lag < sizeOf(shockWeights); ++lag)
        addKnotSurface(cells, shockWeights[lag], region, scaleKm, shockOf(random, day, lag));
    return cells;
}

std::vector<double> raggedNoise(const Region& region, double scaleKm, const Random& random) {
    constexpr std::array<double, 3> octaveWeights{6.0 / 7, 3.0 / 7, 2.0 / 7}; // Their squares sum to 1.
    std::vector<double> cells(region.cellCount());
    for (int octave = 0; octave < sizeOf(octaveWeights); ++octave)
        addKnotSurface(cells, octaveWeights[octave], region, scaleKm / std::pow(2.7, octave), random.stream(octave));
    return cells;
}

} // namespace aerofuse::simulation
