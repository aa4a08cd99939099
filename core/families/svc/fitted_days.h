#pragma once

#include "core/families/svc/day_process.h"
#include "core/families/svc/kalman_filter.h"
#include "core/families/svc/sampler.h"

namespace aerofuse::svc {

/// One posterior draw with its latent values rebuilt. `smoothed.draw` is a joint draw of every site on every day,
/// so the kriging weights of the draw also serve to condition a simulated field.
struct FittedDraw {
    Parameters parameters;
    Matrix source; ///< Without gaps.
    SmoothedReadings smoothed;
    /// By day, V⁻¹ times the innovations: a column for their mean, and one for the draw's departure from it.
    std::vector<Matrix> weights;
    /// By day, the factor of V. Kriging variances vary little and cost much, so only some draws have them.
    std::vector<Cholesky> factors;
};

/// The rebuilt draws, which are all that predictions and effect maps need.
struct FittedDays {
    FittedDays(Panel given, Structure givenStructure, const Posterior& posterior, const PredictionDraws& kept, int seed,
               const Task& task);

    Panel panel;
    Structure structure;
    std::vector<FittedDraw> draws;
    int drawsWithFactors = 0;
};

/// Weights of a day's global intercept and slope and of its two processes, a column per place.
using CoefficientWeights = Eigen::Matrix4Xd;

/// The posterior of one draw's coefficients on one day at some places. The day may lie outside the calendar.
class KrigedDay {
public:
    /// `distances` has a row per site and a column per place.
    KrigedDay(const FittedDays& fitted, const FittedDraw& draw, int day, const Matrix& distances);

    Vector mean(const CoefficientWeights& weights) const;
    /// What the draw's missing readings add to the mean. Its mean square over the draws is a part of the variance.
    Vector departure(const CoefficientWeights& weights) const;
    /// The kriging variance given the complete readings. Only a draw with factors has it.
    Vector variance(const CoefficientWeights& weights) const;

private:
    const Cholesky* factor_ = nullptr;
    Eigen::Vector4d priorVariance_;
    Matrix withDaily_;                  ///< The sites' covariance with the global coefficients.
    std::array<Matrix, 2> withProcess_; ///< And with each process at the places; empty where there is none.
    CoefficientWeights mean_;
    CoefficientWeights departure_;
};

/// The weights of the local slope.
CoefficientWeights slopeWeights(const Parameters& parameters, Eigen::Index places);
/// The weights of the local intercept plus the local slope times these standardized source values.
CoefficientWeights levelWeights(const Structure& structure, const Parameters& parameters, const Vector& source);

/// Sums, over the draws, what makes up the posterior means and variances of some quantities.
class PosteriorMoments {
public:
    PosteriorMoments(const FittedDays& fitted, Eigen::Index count);

    /// `variance` is the part that every draw has.
    void add(const Vector& mean, const Vector& variance);
    /// Adds the part of the variance that only the draws with factors have.
    void addKriging(const Vector& variance) { variance_ += variance / drawsWithFactors_; }

    Vector mean() const { return mean_; }
    Vector variance() const;

private:
    double draws_;
    double drawsWithFactors_;
    double added_ = 0;
    Vector mean_;
    Vector variance_;
};

} // namespace aerofuse::svc
