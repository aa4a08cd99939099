#pragma once

#include "core/models/svc/structure.h"

namespace aerofuse::svc {

/// The parameters with the scores of their ranges.
struct ChainPoint {
    Parameters parameters;
    Eigen::MatrixX2d scores;
};

/// Coordinates without bounds in which the posterior is nearly uncorrelated. Monitors determine a field's variance
/// over its range far better than either (Zhang, 2004), so that ratio is a coordinate, and so is each process's mean
/// score. The scores' departures from their means are not among them.
enum Coordinate {
    logNoise,
    logRoughness, ///< Of both processes together.
    meanScore0,
    loadingAngle, ///< C₂₁ against C₁₁.
    shareAngle,   ///< The second process against the first.
    meanScore1,
    lagScore,
    logDailySd0,
    logDailySd1,
    coordinateCount
};

/// The coordinates that the model has, in groups to be moved together.
std::vector<std::vector<int>> coordinateBlocks(const Structure& structure);

Vector coordinatesOf(const ChainPoint& point, const Structure& structure);

/// Gives each process the other's share and mean score.
Vector withProcessesSwapped(Vector coordinates);

/// Moves the point there, and returns the log prior density of the coordinates.
double moveTo(const Vector& x, const Structure& structure, ChainPoint& point);

/// Far from other such points, yet not absurd.
ChainPoint dispersedStart(const Structure& structure, int days, Random& random);

} // namespace aerofuse::svc
