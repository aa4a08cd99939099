#pragma once

#include "core/families/shared/standardization.h"
#include "core/families/svc/svc.h"
#include "core/stats/linear_algebra.h"

#include <array>

namespace aerofuse::svc {

/// Correlation falls to 5% at the effective range, which is this many times 1/φ.
inline constexpr double effectivePerRange = 3;
/// The prior SD of each daily global coefficient in the paper.
inline constexpr double paperDailySd = 100;

/// The parameters that are not integrated out, on the standardized scale. A term that the variant lacks is zero.
struct Parameters {
    double noiseVariance = 1;
    double c11 = 0;
    double c21 = 0;
    double c22 = 0;
    double rho = 0;
    std::array<double, 2> dailySd{}; ///< The SDs of the global intercept and slope about their means.
    Eigen::MatrixX2d rangeKm;        ///< 1/φ, by day and process.
};

/// Which terms a model has, on which scale, and their priors.
struct Structure {
    SvcVariant variant = SvcVariant::full;
    SvcPriors priors = SvcPriors::scaled;
    Standardization scales; ///< Its first predictor is always the source.
    /// The prior SDs of the fixed effects: the means of the daily intercept and slope, then the covariates' effects.
    Vector fixedSd;
    /// The mean and the root mean square of the uncentred source.
    std::array<double, 2> sourceMoments{0, 1};
    double readingSd = 1;
    double diameterKm = 1; ///< The largest distance between sites.

    bool hasLocalIntercept() const { return variant != SvcVariant::globalIntercept; }
    bool hasSource() const { return variant != SvcVariant::noSource; }
    bool hasLag() const { return variant != SvcVariant::noAutoregression; }
    bool hasProcess(int process) const { return process == 0 ? hasLocalIntercept() : hasSource(); }
    bool hasBothProcesses() const { return hasLocalIntercept() && hasSource(); }
    bool hasPaperPriors() const { return priors == SvcPriors::paper; }
    /// The first day of an autoregression has no lag to carry its level, so its intercept is unlike the others.
    bool isInitialDay(int day) const { return day == 0 && hasLag(); }

    const Scaling& sourceScale() const { return scales.predictors.front(); }
    /// The local slope multiplies the source before centring: the standardized one plus this.
    double sourceOffset() const { return hasNaturalZero() ? sourceScale().centre / sourceScale().spread : 0; }
    /// The zero of a logarithm depends on the source's unit, so its mean takes that place.
    bool hasNaturalZero() const { return hasPaperPriors() || sourceScale().transform.kind != Transform::log; }
    int covariateCount() const { return static_cast<int>(fixedSd.size()) - 2; }

    /// The prior variances of a day's global intercept and slope.
    std::array<double, 2> dailyVariances(const Parameters& parameters, int day) const;
    /// The sampler moves a range by its score, which has no bounds and is close to its logarithm.
    double rangeKm(double score) const;
    /// The log prior density of one process's scores on all days, up to a constant.
    double logScorePrior(const Vector& scores) const;
    /// The log prior density of log σ², C₁₁, C₂₁, C₂₂, atanh ρ and the log daily SDs, up to a constant.
    double logPrior(const Parameters& parameters) const;
    /// The centre of the scores' prior, around which chains start.
    double typicalRangeScore() const;

    void store(Tree& tree) const;
    static Structure load(const Tree& tree, const SvcOptions& options);
};

struct ModelGrids;

/// Learns the scales from usable rows. Throws an InputError where they do not suffice.
Structure learnStructure(const Table& rows, const SvcOptions& options, const ModelGrids& grids, FitPurpose purpose,
                         const Task& task);

} // namespace aerofuse::svc
