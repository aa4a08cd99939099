#include "core/mcmc/adaptive_block.h"
#include "core/mcmc/frugal_block.h"
#include "core/mcmc/representative_draws.h"
#include "core/mcmc/slice.h"
#include "core/stats/descriptive.h"
#include "core/stats/normal.h"
#include "model_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class McmcKernelsTest : public QObject {
    Q_OBJECT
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

    void frugalBlockStaysOutOfWhereItsDensityOverflows() {
        Random random(1);
        FrugalBlock block(1, 100);
        Vector position = Vector::Zero(1);
        double density = 0;
        const auto logDensity = [](const Vector& x) { return x[0] > 1 ? infinity : -0.5 * x[0] * x[0]; };
        std::vector<double> draws(20000);
        for (double& draw : draws) {
            block.update(
                position, density, logDensity, [] {}, random);
            draw = position[0];
        }
        QCOMPARE(shareBelow(draws, 1), 1.0);
        VERIFY_NEAR(shareBelow(draws, 0), 0.5 / normalCdf(1), 0.03);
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
