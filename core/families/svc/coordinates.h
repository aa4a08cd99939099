#pragma once

#include "core/families/svc/structure.h"
#include "core/mcmc/learned_proposal.h"

/// The coordinates in which the sampler moves the parameters.
///
/// Monitors determine a field's variance over its range, its microergodic parameter, far better than either (Zhang,
/// 2004). Where the source varies little, they determine only the sum of the two processes' ratios. The logarithm of
/// that sum is here called a day's roughness. Coordinates are chosen so that most moves leave it as it is.
namespace aerofuse::svc {

/// The parameters with the scores of their ranges, by day and process.
struct ChainState {
    Parameters parameters;
    Eigen::MatrixX2d scores;
};

/// A reparameterization of some parameters, with the others fixed as they are in the state that it was made from. The
/// structure must outlive it.
class Coordinates {
public:
    virtual ~Coordinates() = default;

    /// The coordinates of the state that it was made from.
    const Vector& origin() const { return origin_; }
    /// Sets those parameters of a copy of that state. Returns the log prior density of the coordinates, which includes
    /// the Jacobian, up to a constant.
    virtual double moveTo(const Vector& x, ChainState& state) const = 0;

protected:
    Vector origin_;
};

/// Moves σ², C and every day's ranges. Each day keeps its roughness relative to the mean.
class SpatialCoordinates final : public Coordinates {
public:
    /// A model with one process has only the last three, which are numbered from zero there.
    enum Index {
        shareAngle,   ///< In right angles. Its squared sine is the second process's share of the roughness.
        meanContrast, ///< The second process's score less the first's.
        loadingAngle, ///< The arctangent of the first loading's change with the source, times its share.
        logNoiseVariance,
        meanRoughness,
        meanScore, ///< The processes' scores, weighted by their shares.
        count
    };
    static int sizeFor(const Structure& structure) { return structure.hasBothProcesses() ? count : 3; }
    /// The other coordinates make up for the share and the contrast nearly linearly in these. The contrast matters only
    /// as far as both processes have a share.
    static Vector ridgeRegressors(double angle, double contrast);

    SpatialCoordinates(const Structure& structure, const ChainState& state);
    double moveTo(const Vector& point, ChainState& state) const override;
    /// Changes these coordinates, and returns the point in them where each process has the share and scores that the
    /// other had at `x`. The move is its own inverse.
    LearnedProposal::Trial swapProcesses(Vector x);

private:
    const Structure& structure_;
    Vector roughnessDeviations_; ///< By day, from the mean.
    Vector contrastResiduals_;   ///< By day, standardized by their prior given the roughness.
};

/// Moves one day's ranges, by the day's roughness and contrast relative to those of the other days.
class DayCoordinates final : public Coordinates {
public:
    static int sizeFor(const Structure& structure) { return structure.hasBothProcesses() ? 2 : 1; }

    DayCoordinates(const Structure& structure, const ChainState& state, int day);
    double moveTo(const Vector& x, ChainState& state) const override;

private:
    const Structure& structure_;
    int day_;
    double otherRoughness_;
    double otherContrast_;
    double secondShare_;
};

/// Moves those of ρ and the daily SDs that the model has. None of them changes the days' statistics.
class TemporalCoordinates final : public Coordinates {
public:
    static int sizeFor(const Structure& structure);

    TemporalCoordinates(const Structure& structure, const ChainState& state);
    double moveTo(const Vector& x, ChainState& state) const override;

private:
    const Structure& structure_;
};

/// A random state that is far from other such states, yet not absurd.
ChainState dispersedStart(const Structure& structure, int days, Random& random);

} // namespace aerofuse::svc
