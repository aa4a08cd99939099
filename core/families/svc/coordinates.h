#pragma once

#include "core/families/svc/structure.h"

namespace aerofuse::svc {

/// The parameters with the scores of their ranges.
struct ChainState {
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

/// Where the second process is faint, the posterior is nearer to normal in the parameters themselves.
enum PlainCoordinate { plainC11, plainC21, plainC22, plainScore1, plainDailySd1, plainCount };

struct CoordinateSystem {
    Vector (*coordinatesOf)(const ChainState&, const Structure&);
    /// Moves the point there, and returns the log prior density of the coordinates.
    double (*moveTo)(const Vector&, const Structure&, ChainState&);
};

/// Coordinates that are moved together.
struct Block {
    CoordinateSystem system;
    std::vector<int> coordinates;
    /// In turn, by sweep.
    std::array<int, 2> proposals{1, 1};
};

/// With two processes, `sparing` gives the parameters that mix well only every other sweep.
std::vector<Block> blocksOf(const Structure& structure, bool sparing);

Vector coordinatesOf(const ChainState& point, const Structure& structure);

/// Gives each process the other's share and mean score.
Vector withProcessesSwapped(Vector coordinates);

double moveTo(const Vector& x, const Structure& structure, ChainState& point);

/// Far from other such points, yet not absurd.
ChainState dispersedStart(const Structure& structure, int days, Random& random);

} // namespace aerofuse::svc
