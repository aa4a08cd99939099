#include "core/gaps/lattice_posterior.h"

#include "core/base/numbers.h"
#include "core/gaps/lattice_factor.h"

#include <algorithm>
#include <numeric>

namespace aerofuse {
namespace {

/// The marginal posterior at one value of the logarithm of the ratio.
struct RatioNode {
    double logRatio = 0;
    double logDensity = 0;
    double logRate = 0;
};

/// Each node costs a factor of every band, so the curve is interpolated between a few.
class RatioDensity {
public:
    const std::vector<RatioNode>& nodes() const { return nodes_; }
    void add(const RatioNode& node) { nodes_.insert(firstAbove(node.logRatio), node); }

    double highest() const {
        const auto lower = [](const RatioNode& a, const RatioNode& b) { return a.logDensity < b.logDensity; };
        return std::max_element(nodes_.begin(), nodes_.end(), lower)->logDensity;
    }

    double distanceFromNodes(double logRatio) const {
        double nearest = infinity;
        for (const RatioNode& node : nodes_)
            nearest = std::min(nearest, std::abs(node.logRatio - logRatio));
        return nearest;
    }

    /// Lagrange's polynomial through the four nodes around the point.
    RatioNode at(double logRatio) const {
        const int count = std::min(4, sizeOf(nodes_));
        const int first =
            std::clamp(static_cast<int>(firstAbove(logRatio) - nodes_.begin()) - 2, 0, sizeOf(nodes_) - count);
        RatioNode result{logRatio, 0, 0};
        for (int i = first; i < first + count; ++i) {
            double weight = 1;
            for (int j = first; j < first + count; ++j)
                weight *= j == i ? 1 : (logRatio - nodes_[j].logRatio) / (nodes_[i].logRatio - nodes_[j].logRatio);
            result.logDensity += weight * nodes_[i].logDensity;
            result.logRate += weight * nodes_[i].logRate;
        }
        return result;
    }

    std::vector<double> quantiles(int count) const {
        constexpr double step = 2e-4;
        const double lowest = nodes_.front().logRatio;
        std::vector<double> mass(static_cast<std::size_t>((nodes_.back().logRatio - lowest) / step));
        for (int i = 0; i < sizeOf(mass); ++i)
            mass[i] = at(lowest + (i + 0.5) * step).logDensity;
        const double peak = *std::max_element(mass.begin(), mass.end());
        std::transform(mass.begin(), mass.end(), mass.begin(), [&](double each) { return std::exp(each - peak); });
        std::partial_sum(mass.begin(), mass.end(), mass.begin());
        std::vector<double> result(count);
        for (int i = 0; i < count; ++i) {
            const auto bin = std::lower_bound(mass.begin(), mass.end(), mass.back() * (i + 0.5) / count) - mass.begin();
            result[i] = lowest + (static_cast<double>(bin) + 0.5) * step;
        }
        return result;
    }

private:
    std::vector<RatioNode>::const_iterator firstAbove(double logRatio) const {
        return std::find_if(nodes_.begin(), nodes_.end(),
                            [&](const RatioNode& node) { return node.logRatio > logRatio; });
    }

    std::vector<RatioNode> nodes_; ///< Ascending.
};

constexpr int ratioQuantiles = 1000;

/// Walks outward until the density is negligible on both sides, then adds nodes where the mass is.
RatioDensity interpolateDensity(const std::function<RatioNode(double)>& evaluate) {
    constexpr double start = -3.5;
    constexpr double stride = 1.5;
    constexpr double farthest = 15;
    constexpr double negligible = 12;
    constexpr int mostRefinements = 6;
    RatioDensity curve;
    for (const double logRatio : {start - stride, start, start + stride})
        curve.add(evaluate(logRatio));
    const auto isOpen = [&](const RatioNode& end) {
        return end.logDensity > curve.highest() - negligible && std::abs(end.logRatio) < farthest;
    };
    while (isOpen(curve.nodes().back()))
        curve.add(evaluate(curve.nodes().back().logRatio + stride));
    while (isOpen(curve.nodes().front()))
        curve.add(evaluate(curve.nodes().front().logRatio - stride));

    for (int refinement = 0; refinement < mostRefinements; ++refinement) {
        const std::vector<double> marks = curve.quantiles(25);
        const double bare = std::max({marks[0], marks[12], marks[24]}, [&](double a, double b) {
            return curve.distanceFromNodes(a) < curve.distanceFromNodes(b);
        });
        if (curve.distanceFromNodes(bare) <= 0.6 * (marks[24] - marks[0]) + 1e-3)
            break;
        curve.add(evaluate(bare));
    }
    return curve;
}

} // namespace

std::vector<double> smoothedField(const LatticeFactor& factor, const std::vector<double>& values) {
    std::vector<double> observed = values;
    std::replace_if(
        observed.begin(), observed.end(), [](double value) { return std::isnan(value); }, 0.0);
    return factor.solve(std::move(observed));
}

LatticePosterior LatticePosterior::learn(const LatticeGraph& graph, const std::vector<std::vector<double>>& bands,
                                         const LatticePrior& prior, const Task& task) {
    // The field has no level of its own, so centring a band changes nothing but the rounding error.
    std::vector<double> levels;
    LatticePosterior posterior;
    posterior.shape_ = 2 * prior.shape;
    for (const std::vector<double>& band : bands) {
        const auto isNumber = [](double value) { return !std::isnan(value); };
        levels.push_back(*std::find_if(band.begin(), band.end(), isNumber));
        posterior.shape_ += static_cast<double>(std::count_if(band.begin(), band.end(), isNumber) - 1) / 2;
    }

    double unreported = 1;
    const RatioDensity curve = interpolateDensity([&](double logRatio) {
        const double share = 0.2 * unreported;
        unreported -= share;
        std::vector<double> determinants(bands.size());
        std::vector<double> misfits(bands.size());
        task.forEach(sizeOf(bands), [&](int band) {
            std::vector<double> values = bands[band];
            for (double& value : values)
                value -= levels[band];
            const LatticeFactor factor(graph, values, std::exp(logRatio), task);
            const std::vector<double> field = smoothedField(factor, values);
            determinants[band] = (sizeOf(values) - 1) * logRatio - factor.logDeterminant();
            for (int cell = 0; cell < sizeOf(values); ++cell)
                misfits[band] += std::isnan(values[cell]) ? 0 : values[cell] * (values[cell] - field[cell]);
            task.advance(share / sizeOf(bands));
        });
        const double logRate = std::log(std::max(std::accumulate(misfits.begin(), misfits.end(), 0.0), 0.0) / 2 +
                                        prior.rate * (1 + std::exp(logRatio)));
        return RatioNode{logRatio,
                         prior.shape * logRatio + std::accumulate(determinants.begin(), determinants.end(), 0.0) / 2 -
                             posterior.shape_ * logRate,
                         logRate};
    });
    task.advance(unreported);
    for (const double logRatio : curve.quantiles(ratioQuantiles)) {
        posterior.ratios_.push_back(std::exp(logRatio));
        posterior.rates_.push_back(std::exp(curve.at(logRatio).logRate));
    }
    return posterior;
}

LatticeParameters LatticePosterior::centre() const {
    const double noiseVariance = rates_[ratioQuantiles / 2] / shape_;
    return {ratios_[ratioQuantiles / 2] / noiseVariance, noiseVariance};
}

LatticeParameters LatticePosterior::draw(Random& random) const {
    const int quantile = random.index(ratioQuantiles);
    const double noiseVariance = rates_[quantile] / random.gamma(shape_);
    return {ratios_[quantile] / noiseVariance, noiseVariance};
}

void LatticePosterior::store(Tree& tree) const {
    tree.setNumbers("lattice_ratio", "ratio_quantile", ratios_);
    tree.setNumbers("lattice_rate", "ratio_quantile", rates_);
    tree.attributes["lattice_shape"] = shape_;
}

LatticePosterior LatticePosterior::load(const Tree& tree) {
    LatticePosterior posterior;
    posterior.ratios_ = tree.numbers("lattice_ratio", ratioQuantiles);
    posterior.rates_ = tree.numbers("lattice_rate", ratioQuantiles);
    posterior.shape_ = tree.number("lattice_shape");
    for (int i = 0; i < ratioQuantiles; ++i) {
        if (!(std::min({posterior.ratios_[i], posterior.rates_[i], posterior.shape_}) > 0) ||
            !std::isfinite(posterior.ratios_[i] + posterior.rates_[i] + posterior.shape_))
            throwDamaged("lattice_ratio");
    }
    return posterior;
}

} // namespace aerofuse
