#pragma once

#include "core/mcmc/posterior.h"
#include "core/stats/linear_algebra.h"

#include <functional>
#include <map>
#include <optional>

/// Simulation-based calibration (Talts et al., 2018). Where parameters are drawn from the prior and data from the
/// model, a true value's rank among draws from the right posterior is uniform. So is that of any function of the
/// parameters and the data, and the likelihood shows faults that no parameter does (Modrák et al., 2023).
namespace aerofuse::test {

/// By the names that `describe` gives, such as "sigma2" and "gamma[wind]".
using Quantities = std::map<std::string, double>;

/// With 19, the ranks from 1 to 18 are those inside a central 90% interval.
inline constexpr int rankedDraws = 19;

/// One simulated data set.
struct Trial {
    Quantities truth;
    std::vector<Quantities> draws; ///< `rankedDraws` of them, or none where the trial is set aside.

    /// Adds quantities to the truth and to each draw.
    void derive(const std::function<void(Quantities&)>& add);
};

struct Study {
    enum class Claim {
        exact,      ///< Its ranks must be uniform.
        flawed,     ///< Its simulation departs from the model on purpose, so they must not be.
        approximate ///< They are only reported, but for the coverage of `bounded`.
    };

    std::string name;
    Claim claim;
    int quickTrials; ///< Zero leaves it to the full form.
    int fullTrials;
    std::vector<std::string> quantities;
    std::function<Trial(Random&)> trial;
    /// Unless empty, a quantity whose 90% intervals must cover 86% to 94%. A flawed study's must not.
    std::string bounded{};
};

std::vector<Study> downscalerStudies();
std::vector<Study> weightStudies();
std::vector<Study> latticeStudies();
std::vector<Study> svcStudies();
std::vector<Study> spaceTimeStudies();

/// One chain with a seed of its own.
SamplingOptions oneChain(int warmup, int draws, Random& random);
Quantities drawOf(const Posterior& posterior, int draw);
/// `rankedDraws` of them, as far apart as they can be, since ranks among correlated draws are not uniform.
std::vector<int> evenlySpaced(const std::vector<int>& draws);
std::vector<Quantities> thinnedDraws(const Posterior& posterior);

/// A draw of a normal vector with mean zero, and its log density up to a constant.
Vector drawNormal(const Matrix& covariance, Random& random);
double logNormalDensity(const Vector& values, const Matrix& covariance);

/// The priors of Murray et al. (2018): inverse-gamma(0.001, 0.001) between two limits, and a range in kilometres.
double drawVagueVariance(double lowest, double highest, Random& random);
double drawRangeKm(Random& random);

} // namespace aerofuse::test
