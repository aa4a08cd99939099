#include "core/families/spacetime/prior_draws.h"

#include "core/base/numbers.h"
#include "core/stats/normal.h"

namespace aerofuse::spacetime {
namespace {

constexpr int wavesPerScale = 40;
enum KeyStream : std::uint64_t { fieldKeys = 100, dayEffectKeys, siteEffectKeys };

Draws sumOfWaves(const Draws& coefficients, const std::vector<Eigen::MatrixXf>& waves) {
    constexpr Eigen::Index size = PriorDraws::drawsPerBlock;
    Draws sums(coefficients.rows(), waves.front().cols());
    for (Eigen::Index block = 0; block < sizeOf(waves); ++block)
        sums.middleRows(block * size, size).noalias() = coefficients.middleRows(block * size, size) * waves[block];
    return sums;
}

} // namespace

PriorDraws::PriorDraws(const Covariance& covariance, int seed, int draws)
    : covariance_(covariance),
      normals_(Random(seed).stream(1), (draws + drawsPerBlock - 1) / drawsPerBlock * drawsPerBlock),
      field_(wavesOf(covariance.field, Random(seed).stream(2))) {
    for (const SiteEffect& effect : covariance.siteEffects)
        siteEffects_.push_back(wavesOf(effect.kernel, Random(seed).stream(3 + siteEffects_.size())));
}

/// An exponential covariance's frequencies are a normal vector divided by a normal number. Short waves, which are what
/// monitors leave unknown, are sampled more densely, and weigh less for it.
std::vector<PriorDraws::Waves> PriorDraws::wavesOf(const Kernel& kernel, Random random) const {
    const int count = wavesPerScale * sizeOf(kernel.scales);
    std::vector<Waves> blocks(normals_.draws() / drawsPerBlock, {Eigen::MatrixX3d(count, 3), Eigen::ArrayXf(count)});
    for (Waves& waves : blocks) {
        for (int wave = 0; wave < count; ++wave) {
            const Kernel::Scale& scale = kernel.scales[wave / wavesPerScale];
            const double low = square(1.0 * (wave % wavesPerScale) / wavesPerScale);
            const double high = square((wave % wavesPerScale + 1.0) / wavesPerScale);
            const double divisor = normalQuantile((1 + random.uniform(low, high)) / 2);
            waves.frequencies.row(wave) = standardNormals(1, 3, random) / (divisor * scale.rangeKm);
            waves.amplitudes[wave] = static_cast<float>(std::sqrt(scale.variance * (high - low)));
        }
    }
    return blocks;
}

Eigen::MatrixXf PriorDraws::Waves::at(const std::vector<Place>& places) const {
    Eigen::MatrixXf values(2 * amplitudes.size(), places.size());
    Eigen::ArrayXd turns(amplitudes.size());
    Eigen::ArrayXf angles(amplitudes.size());
    for (int i = 0; i < sizeOf(places); ++i) {
        turns = frequencies.lazyProduct(Eigen::Vector3d(places[i].x, places[i].y, places[i].z) / (2 * pi));
        angles = (2 * pi * (turns - turns.rint())).cast<float>();
        values.col(i) << amplitudes * angles.cos(), amplitudes * angles.sin();
    }
    return values;
}

Draws PriorDraws::siteEffect(int effect, const std::vector<Place>& places) const {
    std::vector<Eigen::MatrixXf> waves;
    for (const Waves& block : siteEffects_[effect])
        waves.push_back(block.at(places));
    Draws coefficients(normals_.draws(), waves.front().rows());
    for (int wave = 0; wave < coefficients.cols(); ++wave)
        coefficients.col(wave) = normals_.at(KeyedNormals::key(KeyedNormals::key(siteEffectKeys, effect), wave));
    return sumOfWaves(coefficients, waves);
}

PriorDraws::Daily::Daily(const PriorDraws& prior, const std::vector<Place>& places)
    : prior_(prior), field_{fieldKeys, prior.covariance_.persistence,
                            Draws(prior.normals_.draws(), 2 * prior.field_.front().amplitudes.size())} {
    for (const Waves& block : prior.field_)
        waves_.push_back(block.at(places));
    for (const DayEffect& effect : prior.covariance_.dayEffects)
        dayEffects_.push_back(
            {KeyedNormals::key(dayEffectKeys, effect.column), effect.persistence, Draws(prior.normals_.draws(), 1)});
}

const Draws& PriorDraws::Daily::Series::on(Day day, const KeyedNormals& normals) {
    constexpr double forgotten = 1e-3;
    const int memory =
        persistence > forgotten ? static_cast<int>(std::min(std::log(forgotten) / std::log(persistence), 1e4)) : 0;
    const int period = 4 * memory + 1;
    const Day restart = day - (day % period + period) % period;
    const auto step = [&](Day to, double kept) {
        if (kept == 0)
            values.setZero();
        for (int column = 0; column < values.cols(); ++column) {
            values.col(column) =
                static_cast<float>(kept) * values.col(column) +
                normals.at(KeyedNormals::key(KeyedNormals::key(key, to), column), std::sqrt(1 - square(kept)));
        }
        return to;
    };
    Day reached = today.value_or(restart - 1);
    if (reached < restart || reached > day)
        reached = step(restart - memory, 0);
    while (reached < day)
        reached = step(reached + 1, persistence);
    today = day;
    return values;
}

Draws PriorDraws::Daily::field(Day day) {
    return sumOfWaves(field_.on(day, prior_.normals_), waves_);
}

Draws PriorDraws::Daily::dayEffects(Day day) {
    Draws effects(prior_.normals_.draws(), dayEffects_.size());
    for (int d = 0; d < sizeOf(dayEffects_); ++d) {
        effects.col(d) = static_cast<float>(std::sqrt(prior_.covariance_.dayEffects[d].variance)) *
                         dayEffects_[d].on(day, prior_.normals_);
    }
    return effects;
}

} // namespace aerofuse::spacetime
