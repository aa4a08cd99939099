#include "core/mcmc/adaptive_block.h"
#include "core/mcmc/independence_sampler.h"
#include "core/mcmc/representative_draws.h"
#include "core/mcmc/slice.h"
#include "core/stats/descriptive.h"
#include "core/stats/normal.h"
#include "model_fixtures.h"
#include "suite.h"

#include <numeric>

using namespace aerofuse;
using namespace aerofuse::test;

class McmcKernelsTest : public QObject {
    Q_OBJECT

    /// Tunes a chain from each start, and returns the first chain's later draws by coordinate.
    static std::vector<std::vector<double>> independenceDraws(const IndependenceSampler::LogDensity& logDensity,
                                                              std::vector<Vector> positions,
                                                              const IndependenceSampler::Options& options) {
        Random random(1);
        std::vector<IndependenceSampler> samplers(positions.size(), {sizeOf(positions[0]), options});
        const auto update = [&](int chain) {
            double density = logDensity(positions[chain]);
            samplers[chain].update(
                positions[chain], density, logDensity, [] {}, random);
        };
        std::vector<IndependenceSampler*> all(samplers.size());
        std::iota(all.begin(), all.end(), samplers.data());
        for (int round = 0; round < 3; ++round) {
            for (int step = 0; step < 100 * sizeOf(all); ++step)
                update(step % sizeOf(all));
            IndependenceSampler::tuneTogether(all);
        }
        std::vector<std::vector<double>> draws(positions[0].size());
        for (int step = 0; step < 40000; ++step) {
            update(0);
            for (int i = 0; i < sizeOf(draws); ++i)
                draws[i].push_back(positions[0][i]);
        }
        return draws;
    }

private slots:
    /// The narrowest width runs into the limit on stepping out.
    void slicesSampleAnExponentialAtAnyWidth() {
        const auto logDensity = [](double x) { return x > 0 ? -x : -infinity; };
        for (const double width : {0.2, 2.0, 200.0}) {
            Random random(1);
            double x = 3;
            double density = logDensity(x);
            std::vector<double> draws(100000);
            for (double& draw : draws) {
                sliceUpdate(x, density, logDensity, width, random);
                draw = x;
            }
            QCOMPARE(density, logDensity(x));
            for (const double limit : {0.1, 1.0, 3.0})
                VERIFY_NEAR(shareBelow(draws, limit), 1 - std::exp(-limit), 0.012);
        }
    }

    /// exp(x₀) is exponential, and x₁ is normal about 2·x₀. The shorter warm-up never leaves slice sampling.
    void adaptiveBlockSamplesASkewedCorrelatedTarget() {
        const auto logDensity = [](const Vector& x) {
            return x[0] > 5 ? missing : x[0] - std::exp(x[0]) - 0.5 * square(x[1] - 2 * x[0]);
        };
        for (const int warmup : {10, 300}) {
            Random random(2);
            AdaptiveBlock block(Eigen::Vector2d(3, -20), warmup, 6);
            std::vector<double> exponentials;
            std::vector<double> normals;
            for (int draw = -warmup; draw < 40000; ++draw) {
                block.update(logDensity, random);
                if (draw < 0)
                    continue;
                exponentials.push_back(std::exp(block.position()[0]));
                normals.push_back(block.position()[1] - 2 * block.position()[0]);
            }
            for (const double limit : {0.05, 0.7, 2.0}) {
                VERIFY_NEAR(shareBelow(exponentials, limit), 1 - std::exp(-limit), 0.02);
                VERIFY_NEAR(shareBelow(normals, limit), normalCdf(limit), 0.01);
            }
        }
    }

    void adaptiveBlockStaysOutOfWhereItsDensityOverflows() {
        Random random(1);
        AdaptiveBlock block(Vector::Zero(1), 100, 3);
        for (int iteration = 0; iteration < 1000; ++iteration) {
            block.update([](const Vector& x) { return x[0] > 2 ? infinity : -0.5 * x[0] * x[0]; }, random);
            QVERIFY(block.position()[0] <= 2);
        }
    }

    void independenceSamplerStaysOutOfWhereItsDensityOverflows() {
        const auto logDensity = [](const Vector& x) { return x[0] > 1 ? infinity : -0.5 * x[0] * x[0]; };
        const std::vector<double> draws = independenceDraws(logDensity, {Vector::Zero(1)}, {}).front();
        QCOMPARE(shareBelow(draws, 1), 1.0);
        VERIFY_NEAR(shareBelow(draws, 0), 0.5 / normalCdf(1), 0.03);
    }

    /// No walk crosses from one mode to the other, and the first chain starts in the smaller.
    void chainsTunedTogetherWeighEachOthersModes() {
        const auto logDensity = [](const Vector& x) {
            return std::log(0.2 * normalDensity(x[0] + 15) + 0.8 * normalDensity(x[0] - 15));
        };
        const auto draws = independenceDraws(logDensity, {Vector::Constant(1, -15), Vector::Constant(1, 15)}, {});
        VERIFY_NEAR(shareBelow(draws[0], 0), 0.2, 0.05);
    }

    /// The place has the density 2x. The second coordinate is a funnel along it, and the third follows both.
    void ridgeProposalsSampleACurvedFunnel() {
        const auto logDensity = [](const Vector& x) {
            const double logSd = -2 * x[0];
            return x[0] <= 0 || x[0] >= 1 ? -infinity
                                          : std::log(x[0]) - logSd - 0.5 * square(x[1] / std::exp(logSd)) -
                                                0.5 * square((x[2] - square(x[0]) - x[0] * x[1]) / 0.05);
        };
        IndependenceSampler::Options options;
        options.proposalsPerUpdate = 2;
        options.ridge =
            Ridge{[](double place, double second) -> Vector { return Eigen::Vector2d(square(place), place * second); }};
        const auto draws = independenceDraws(logDensity, {Vector::Constant(3, 0.5)}, options);
        VERIFY_NEAR(shareBelow(draws[0], 0.5), 0.25, 0.015);
        // The mean of exp(−4x) under 2x is (1 − 5e⁻⁴) / 8, and that of x² is ½.
        VERIFY_NEAR(varianceOf(draws[1]), (1 - 5 * std::exp(-4)) / 8, 0.01);
        VERIFY_NEAR(meanOf(draws[2]), 0.5, 0.012);
    }

    void adaptiveBlockRefusesAnImpossibleState() {
        Random random(1);
        AdaptiveBlock block(Vector::Zero(1), 10, 3);
        VERIFY_MENTIONS(errorOf([&] { block.update([](const Vector&) { return -infinity; }, random); }),
                        "impossible state");
    }

    void representativeDrawsSpreadOverTheQuantiles() {
        Random random(3);
        std::vector<double> draws(2000);
        for (double& draw : draws)
            draw = random.uniform();
        std::vector<double> picked;
        for (const int index : representativeDraws({draws}, 10))
            picked.push_back(draws[index]);
        std::sort(picked.begin(), picked.end());
        QCOMPARE(sizeOf(picked), 10);
        for (int i = 0; i < 10; ++i)
            VERIFY_NEAR(picked[i], (i + 0.5) / 10, 0.06);
    }
};

AEROFUSE_TEST(McmcKernelsTest)
#include "mcmc_kernels_test.moc"
