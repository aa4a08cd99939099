#include "core/families/downscaler/sampler.h"

#include "core/families/downscaler/border_effects.h"
#include "core/families/downscaler/conditional_effects.h"
#include "core/mcmc/adaptive_block.h"
#include "core/mcmc/chains.h"
#include "core/mcmc/priors.h"

#include <deque>

namespace aerofuse::downscaler {
namespace {

constexpr int proposalsPerUpdate = 6;

/// The midpoint of the one of 1,000 equal intervals of [0, 1] that holds logistic(x). None is the improper 1.
double discreteDependence(double x) {
    constexpr double intervals = 1000;
    return (std::min(std::floor(logistic(x) * intervals), intervals - 1) + 0.5) / intervals;
}

/// From the logarithms of the three variances and the logits of the two dependences.
TemporalParameters temporalAt(const Vector& x) {
    return {std::exp(x[0]), {std::exp(x[1]), std::exp(x[2])}, {discreteDependence(x[3]), discreteDependence(x[4])}};
}

double temporalLogPrior(const Vector& x) {
    return logVariancePrior(x[0]) + logVariancePrior(x[1]) + logVariancePrior(x[2]) + logLogisticDensity(x[3]) +
           logLogisticDensity(x[4]);
}

/// A's second row is taken in polar form, as the data know its length far better than its direction. So x holds
/// log a11, the log of that length, the logit of its angle within a half turn, and the log ranges.
SpatialParameters spatialAt(const Vector& x) {
    const double length = std::exp(x[1]);
    const double angle = pi * logistic(x[2]);
    return {std::exp(x[0]), length * std::cos(angle), length * std::sin(angle), {std::exp(x[3]), std::exp(x[4])}};
}

double spatialLogPrior(const Vector& x) {
    constexpr double loadingVariance = 1000;
    const double logJacobian = x[0] + 2 * x[1] + logLogisticDensity(x[2]);
    return -0.5 * (std::exp(2 * x[0]) + std::exp(2 * x[1])) / loadingVariance + logJacobian + logRangePrior(x[3]) +
           logRangePrior(x[4]);
}

/// Uniform within 1.5 of each centre, so that chains start far apart.
Vector dispersedStart(std::initializer_list<double> centres, Random& random) {
    Vector start = Eigen::Map<const Vector>(centres.begin(), sizeOf(centres));
    for (double& x : start)
        x += random.uniform(-1.5, 1.5);
    return start;
}

class DownscalerChain : public Chain {
public:
    DownscalerChain(const RowSums& statistics, const Standardization& standardization, int warmup, Random random,
                    const Task& task)
        : statistics_(statistics), standardization_(standardization), task_(task), random_(random),
          temporal_(dispersedStart({-1, -2, -3, 1, 1}, random_), warmup, proposalsPerUpdate),
          spatial_(dispersedStart({-1.5, -2, 0, 4, 4}, random_), warmup, proposalsPerUpdate) {}

    std::vector<double> draw() const override {
        std::vector<double> values =
            inUserUnits({temporalAt(temporal_.position()), spatialAt(spatial_.position())}, standardization_);
        const Scaling& response = standardization_.response;
        const auto perUnitOf = [&](int predictor) {
            return response.spread / standardization_.predictors[predictor].spread;
        };
        values.push_back(response.centre + response.spread * effects_[0]);
        for (int i = 1; i < statistics_.fixedCount; ++i)
            values.push_back(effects_[i] * perUnitOf(i - 1));
        const int firstSlope = statistics_.fixedCount + statistics_.sites.count();
        for (int i = statistics_.fixedCount; i < effects_.size(); ++i)
            values.push_back(effects_[i] * (i < firstSlope ? response.spread : perUnitOf(0)));
        return values;
    }

protected:
    /// Given the covariate and site effects; the intercept, the slope and the day effects are integrated out. The
    /// products' columns are the border's first few, then the response less the rest of the border.
    void updateTemporal(const Matrix& allProducts, const Matrix& allDayProducts) {
        const Eigen::Index size = allProducts.rows() - 1;
        Vector residual(size + 1);
        residual << 0, 0, -effects_.segment(2, size - 2), 1;
        Matrix columns = Matrix::Identity(size + 1, 3);
        columns.col(2) = residual;
        const Matrix products = product(product(columns.transpose(), allProducts), columns);
        Matrix dayProducts = allDayProducts.topRows(3);
        dayProducts.row(2) = product(allDayProducts.transpose(), residual).transpose();

        const auto logDensity = [&](const Vector& x) {
            const DayEffects days(statistics_, temporalAt(x));
            const Matrix g = days.integrate(products, dayProducts);
            const double slopePivot = g(1, 1) - square(g(1, 0)) / g(0, 0);
            // Under a huge day variance the pivots are rounding errors, which could pass for a high density.
            const double least = 1e-13 * statistics_.rowCount / std::exp(x[0]);
            if (!(g(0, 0) > least && slopePivot > least))
                return -infinity;
            const double slopeShift = g(2, 1) - g(2, 0) * g(1, 0) / g(0, 0);
            const double unexplained = g(2, 2) - square(g(2, 0)) / g(0, 0) - square(slopeShift) / slopePivot;
            return temporalLogPrior(x) + days.logConstant() -
                   0.5 * (std::log(g(0, 0)) + std::log(slopePivot) + unexplained);
        };
        temporal_.update(logDensity, random_);
    }

    TemporalParameters temporal() const { return temporalAt(temporal_.position()); }

    /// Returns the new value.
    SpatialParameters updateSpatial(const std::function<double(const SpatialParameters&)>& logEvidence) {
        const auto logDensity = [&](const Vector& x) {
            task_.checkCancelled(); // With thousands of sites, one update takes seconds.
            return spatialLogPrior(x) + logEvidence(spatialAt(x));
        };
        spatial_.update(logDensity, random_);
        return spatialAt(spatial_.position());
    }

    Random& random() { return random_; }
    /// (Fixed effects, αₛ, βₛ). Empty until the first iteration has drawn them.
    Vector& effects() { return effects_; }

private:
    const RowSums& statistics_;
    const Standardization& standardization_;
    const Task& task_;
    Random random_;
    AdaptiveBlock temporal_;
    AdaptiveBlock spatial_;
    Vector effects_;
};

class ExactChain final : public DownscalerChain {
public:
    ExactChain(const SufficientStatistics& sums, const Standardization& standardization, int warmup, Random own,
               const Task& task)
        : DownscalerChain(sums, standardization, warmup, own, task), sums_(sums) {}

    void iterate() override {
        // The border must be drawn last: both hyperparameter steps integrate out parts of it.
        if (effects().size() > 0)
            updateTemporal(sums_.products, sums_.dayProducts);
        const Matrix integrated = DayEffects(sums_, temporal()).integrate(sums_.products, sums_.dayProducts);
        const auto borderAt = [&](const SpatialParameters& at) { return BorderEffects(sums_, integrated, at); };
        const auto logEvidence = [&](const SpatialParameters& at) { return borderAt(at).logEvidence(); };
        effects() = borderAt(updateSpatial(logEvidence)).drawEffects(random());
    }

private:
    const SufficientStatistics& sums_;
};

class SparseChain final : public DownscalerChain {
public:
    SparseChain(const SparseStatistics& sums, const Standardization& standardization, int warmup, Random own,
                const Task& task)
        : DownscalerChain(sums, standardization, warmup, own, task), sums_(sums) {}

    void iterate() override {
        const Eigen::Index siteEffects = sums_.siteProducts.rows();
        const bool started = effects().size() > 0;
        const DaysGivenSites days(sums_, started ? Vector(effects().tail(siteEffects)) : Vector::Zero(siteEffects));
        if (started)
            updateTemporal(days.products(), days.dayProducts());
        const Vector dayEffects = days.solve(DayEffects(sums_, temporal()),
                                             standardNormals(sums_.fixedCount + sums_.dayProducts.cols(), 1, random()));

        const Vector residual = SitesGivenDays::residualProducts(sums_, dayEffects);
        // The accepted value is among the last few that were tried, so its factor need not be made again.
        std::deque<std::pair<SpatialParameters, SitesGivenDays>> tried;
        const auto sitesAt = [&](const SpatialParameters& at) -> const SitesGivenDays& {
            for (const auto& [earlier, sites] : tried) {
                if (std::tie(earlier.a11, earlier.a21, earlier.a22, earlier.range) ==
                    std::tie(at.a11, at.a21, at.a22, at.range))
                    return sites;
            }
            if (sizeOf(tried) > proposalsPerUpdate)
                tried.pop_front();
            return tried.emplace_back(at, SitesGivenDays(sums_, temporal().noiseVariance, at)).second;
        };
        const SpatialParameters spatial =
            updateSpatial([&](const SpatialParameters& at) { return sitesAt(at).logEvidence(residual); });
        effects() = withLoadings(sitesAt(spatial).solve(residual, standardNormals(residual.size(), 1, random())),
                                 sums_.sites.count(), spatial);
    }

private:
    const SparseStatistics& sums_;
};

template <class OwnChain, class Statistics>
Posterior sampleWith(const Statistics& statistics, const Terms& terms, const Standardization& standardization,
                     const SamplingOptions& sampling, const Task& task) {
    Posterior posterior{sampling.chains, sampling.draws, {}};
    for (const std::string& name : hyperparameterNames())
        posterior.addScalar(name);
    posterior.addScalar("intercept");
    posterior.addScalar("slope");
    posterior.addVector("gamma", "covariate", terms.covariates);
    posterior.addVector("alpha", "site", statistics.sites.labels);
    posterior.addVector("beta", "site", statistics.sites.labels);
    const auto start = [&](Random random) {
        return std::make_unique<OwnChain>(statistics, standardization, sampling.warmup, random, task);
    };
    runChains(start, sampling.warmup, Random(sampling.seed), posterior, task);
    return posterior;
}

} // namespace

Posterior samplePosterior(const SufficientStatistics& statistics, const Terms& terms,
                          const Standardization& standardization, const SamplingOptions& sampling, const Task& task) {
    return sampleWith<ExactChain>(statistics, terms, standardization, sampling, task);
}

Posterior samplePosterior(const SparseStatistics& statistics, const Terms& terms,
                          const Standardization& standardization, const SamplingOptions& sampling, const Task& task) {
    return sampleWith<SparseChain>(statistics, terms, standardization, sampling, task);
}

} // namespace aerofuse::downscaler
