#include "core/mcmc/diagnostics.h"

#include "core/base/numbers.h"
#include "core/stats/descriptive.h"
#include "core/stats/normal.h"

#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <numeric>

namespace aerofuse {
namespace {

bool cannotBeJudged(const std::vector<double>& draws) {
    return !takesSeveralValues(draws) ||
           !std::all_of(draws.begin(), draws.end(), [](double draw) { return std::isfinite(draw); });
}

/// The halves of each chain as normal scores of their pooled ranks, each centred on its own mean.
class SplitScores {
public:
    SplitScores(const std::vector<double>& draws, int chains) : length_(sizeOf(draws) / chains / 2) {
        const std::ptrdiff_t perChain = sizeOf(draws) / chains;
        std::vector<double> halves;
        for (auto chain = draws.begin(); chain != draws.end(); chain += perChain) {
            halves.insert(halves.end(), chain, chain + length_);
            halves.insert(halves.end(), chain + perChain - length_, chain + perChain);
        }
        scores_ = ranksOf(halves);
        for (double& score : scores_)
            score = normalQuantile((score - 0.375) / (size() + 0.25));
        std::vector<double> means;
        for (auto half = scores_.begin(); half != scores_.end(); half += length_) {
            means.push_back(std::accumulate(half, half + length_, 0.0) / length_);
            std::for_each(half, half + length_, [&](double& score) { score -= means.back(); });
        }
        const double meanSquare = std::inner_product(scores_.begin(), scores_.end(), scores_.begin(), 0.0) / size();
        within_ = meanSquare * length_ / (length_ - 1);
        pooled_ = meanSquare + varianceOf(means);
    }

    int size() const { return sizeOf(scores_); }
    int length() const { return length_; }
    double rhat() const { return std::sqrt(pooled_ / within_); }

    /// At every lag, by Fourier transform: chains that disagree need them all, which direct sums give in quadratic
    /// time.
    std::vector<double> autocorrelations() const {
        int padded = 4;
        while (padded < 2 * length_)
            padded *= 2;
        Eigen::FFT<double> fourier;
        std::vector<double> series(padded);
        std::vector<std::complex<double>> spectrum(padded);
        std::vector<std::complex<double>> power(padded);
        for (auto half = scores_.begin(); half != scores_.end(); half += length_) {
            std::copy_n(half, length_, series.begin());
            fourier.fwd(spectrum.data(), series.data(), padded);
            for (int i = 0; i < padded; ++i)
                power[i] += std::norm(spectrum[i]);
        }
        fourier.inv(series.data(), power.data(), padded);
        for (double& products : series)
            products = 1 - (within_ - products / size()) / pooled_;
        series[0] = 1;
        return series;
    }

private:
    int length_;
    std::vector<double> scores_;
    double within_ = 0;
    double pooled_ = 0;
};

} // namespace

double splitRhat(const std::vector<double>& draws, int chains) {
    if (cannotBeJudged(draws))
        return missing;
    const double median = quantileOf(draws, 0.5);
    std::vector<double> folded = draws;
    for (double& draw : folded)
        draw = std::abs(draw - median);
    return std::fmax(SplitScores(draws, chains).rhat(), SplitScores(folded, chains).rhat());
}

double bulkEss(const std::vector<double>& draws, int chains) {
    if (cannotBeJudged(draws))
        return missing;
    const SplitScores scores(draws, chains);
    const std::vector<double> correlations = scores.autocorrelations();
    // Geyer's initial monotone sequence: sums of neighbouring lags, while positive and never rising.
    double time = -1;
    double smallestPair = infinity;
    for (int lag = 0;; lag += 2) {
        const double even = correlations[lag];
        const double pair = even + correlations[lag + 1];
        if (std::isnan(pair)) // The chains differ only in the middle draws, which splitting leaves out.
            return missing;
        if (pair <= 0 || lag >= scores.length() - 5) {
            // With no pair to go by, R's posterior counts half of the draws.
            time = lag == 0 ? 2 : time + (pair >= 0 ? even : std::max(even, 0.0));
            break;
        }
        smallestPair = std::min(smallestPair, pair);
        time += 2 * smallestPair;
    }
    return scores.size() / std::max(time, 1 / std::log10(scores.size()));
}

double batchMeansMcse(const std::vector<double>& draws, int chains) {
    if (cannotBeJudged(draws))
        return missing;
    const int perChain = sizeOf(draws) / chains;
    const int batch = static_cast<int>(std::sqrt(perChain));
    std::vector<double> means;
    for (auto chain = draws.begin(); chain != draws.end(); chain += perChain) {
        for (int start = perChain % batch; start < perChain; start += batch)
            means.push_back(std::accumulate(chain + start, chain + start + batch, 0.0) / batch);
    }
    return std::sqrt(batch * varianceOf(means) / sizeOf(draws));
}

} // namespace aerofuse
