#include "core/stats/descriptive.h"
#include "core/stats/log_product.h"
#include "core/stats/mixture.h"
#include "core/stats/random.h"
#include "suite.h"

#include <algorithm>
#include <map>

using namespace aerofuse;
using namespace aerofuse::test;

class DistributionsTest : public QObject {
    Q_OBJECT
    using Parts = std::vector<Component>;

    static Mixture over(const Parts& parts) { return {parts.data(), sizeOf(parts)}; }

    /// Values and their masses, ascending: the definition of each component on a fine grid of its normal variable.
    static std::vector<std::pair<double, double>> discretized(const Parts& parts) {
        constexpr double step = 2e-4;
        std::vector<std::pair<double, double>> masses;
        for (const Component& part : parts) {
            for (int i = -45000; i < 45000; ++i) {
                const double deviate = (i + 0.5) * step;
                double value = part.location + part.scale * deviate;
                if (part.transform == Transform::sqrt)
                    value = part.offset + (value > 0 ? value * value : 0);
                if (part.transform == Transform::log)
                    value = std::exp(value);
                masses.emplace_back(value, part.weight * step * std::exp(-square(deviate) / 2) / std::sqrt(2 * pi));
            }
        }
        std::sort(masses.begin(), masses.end());
        return masses;
    }

    static std::vector<double> sample(const std::function<double()>& draw) {
        std::vector<double> values(40000);
        std::generate(values.begin(), values.end(), draw);
        return values;
    }

private slots:
    void normalByHand() {
        const Parts parts{{0, missing, missing}, {1, 10, 2}};
        const Summary summary = summarize(over(parts), {0.95, 12});
        QCOMPARE(summary.mean, 10.0);
        QCOMPARE(summary.sd, 2.0);
        VERIFY_NEAR(summary.lower, 10 - 2 * 1.959963985, 1e-8);
        VERIFY_NEAR(summary.upper, 10 + 2 * 1.959963985, 1e-8);
        VERIFY_NEAR(summary.exceedance, 0.158655254, 1e-9);
        VERIFY_NEAR(over(parts).crps(10), 2 * (std::sqrt(2) - 1) / std::sqrt(pi), 1e-8);
        VERIFY_NEAR(over(parts).crps(1010), 1000 - 2 / std::sqrt(pi), 1e-5);
        // Here the density itself underflows.
        VERIFY_NEAR(over(parts).logDensity(210), -5000 - std::log(2 * std::sqrt(2 * pi)), 1e-9);
    }

    void sdIncludesTheMembersDisagreement() {
        // 0.25 × 1 + 0.75 × 4 within, and 0.25 × 0.75 × 4² between.
        const Moments moments = over({{0.25, 10, 1}, {0.75, 14, 2}}).moments();
        QCOMPARE(moments.mean, 13.0);
        QCOMPARE(moments.sd, 2.5);
    }

    void agreesWithNumericalIntegration() {
        const std::vector<Parts> cases{
            {{1, 3.5, 0.4, 0.3, Transform::sqrt}},
            {{1, 0.5, 1, 0, Transform::sqrt}},
            {{1, -0.5, 1.5, 0.2, Transform::sqrt}},
            {{1, 2.3, 0.4, 0, Transform::log}},
            {{1, 1, 1.3, 0, Transform::log}},
            {{0.9, 5, 0.1}, {0.1, 60, 8}},
            {{0.2, 8, 5}, {0.5, 2, 1, 0.1, Transform::sqrt}, {0.3, 2.5, 0.5, 0, Transform::log}}};
        for (const Parts& parts : cases) {
            const Mixture mixture = over(parts);
            const auto masses = discretized(parts);
            const auto expected = [&](const auto& of) {
                double total = 0;
                for (const auto& [value, mass] : masses)
                    total += mass * of(value);
                return total;
            };
            const double mean = expected([](double x) { return x; });
            const double sd = std::sqrt(expected([&](double x) { return square(x - mean); }));
            VERIFY_NEAR(mixture.moments().mean, mean, 1e-6 * sd);
            VERIFY_NEAR(mixture.moments().sd, sd, 1e-6 * sd);

            double below = 0;
            double halfGap = 0; // Half of E|X − X'|.
            for (const auto& [value, mass] : masses) {
                halfGap += mass * value * (2 * below + mass - 1);
                below += mass;
            }
            for (const double y : {-1.0, 0.0, 0.7, 5.05, 12.0, 70.0}) {
                VERIFY_NEAR(mixture.cdf(y), expected([&](double x) { return x <= y ? 1.0 : 0.0; }), 1e-4);
                const double crps = expected([&](double x) { return std::abs(x - y); }) - halfGap;
                VERIFY_NEAR(mixture.crps(y), crps, 1e-3 * crps);
            }
            for (const double y : {-1.0, 0.7, 5.05, 12.0})
                VERIFY_NEAR(std::exp(mixture.logDensity(y)), (mixture.cdf(y + 1e-5) - mixture.cdf(y - 1e-5)) / 2e-5,
                            1e-7);
            for (const double p : {0.001, 0.025, 0.5, 0.91, 0.975, 0.9999}) {
                const double quantile = mixture.quantile(p);
                VERIFY_BETWEEN(p, mixture.cdf(quantile - 1e-9) - 1e-9, mixture.cdf(quantile) + 1e-9);
            }
        }
    }

    void anIntervalReachesAReadingOfZero() {
        // Half of Φ(−0.5), or 15%, lies at zero itself.
        const Component nearZero{0.5, 0.5, 1, 0, Transform::sqrt};
        for (const Component other : {Component{0.5, 4, 0.5, 0, Transform::sqrt}, Component{0.5, 9, 5}})
            VERIFY_NEAR(summarize(over({nearZero, other}), {}).lower, 0.0, 0.0);
    }

    void noComponentGivesNoFigure() {
        const Parts parts(2);
        const Mixture none = over(parts);
        const Summary summary = summarize(none, {0.95, 1});
        for (const double figure : {summary.mean, summary.sd, summary.lower, summary.upper, summary.exceedance,
                                    none.cdf(1), none.quantile(0.5), none.logDensity(1), none.crps(1)})
            QVERIFY(std::isnan(figure));
    }

    void transformsRaiseLowReadings() {
        const FlooredTransform root = FlooredTransform::learn(Transform::sqrt, {-1, 4});
        QCOMPARE(root(9), 3.0);
        QCOMPARE(root(-1), 0.0);
        QVERIFY(std::isnan(root(missing)));
        QCOMPARE(FlooredTransform::learn(Transform::none, {1})(-2), -2.0);
        QCOMPARE(FlooredTransform::learn(Transform::log, {-1, 0, 4, 10, 20})(0), std::log(2.0));
        QCOMPARE(FlooredTransform::learn(Transform::log, {0.001, 10, missing, 20})(0.001), std::log(0.2));
        QCOMPARE(transformNamed("sqrt"), Transform::sqrt);
        VERIFY_MENTIONS(errorOf([] { transformNamed("ln"); }), "none, sqrt or log");
    }

    void descriptiveStatisticsByHand() {
        const std::vector<double> values{7, 1, 3, 1};
        QCOMPARE(meanOf(values), 3.0);
        QCOMPARE(varianceOf(values), 8.0);
        QCOMPARE(quantileOf(values, 0.75), 4.0);
        QCOMPARE(quantileOf(values, 1), 7.0);
        QCOMPARE(ranksOf(values), (std::vector<double>{4, 1.5, 3, 1.5}));
        QVERIFY(std::isnan(meanOf({})) && std::isnan(varianceOf({1})) && std::isnan(quantileOf({}, 0.5)));
        LogProduct product;
        for (int i = 0; i < 100; ++i)
            product.multiply(1e-30);
        QCOMPARE(product.value(), -3000 * std::log(10));
    }

    void streamsDependOnSeedAndIndexAlone() {
        // Philox4x64-10's published answer for a key and counter of zero starts 16554d9eca36314c, db20fe9d672d0fdc.
        Random zero(0);
        QCOMPARE(zero.uniform(), 0x0.16554d9eca363p0);
        QCOMPARE(zero.uniform(), 0x0.db20fe9d672d0p0);
        QCOMPARE(zero.stream(3).normal(), Random(0).stream(3).normal());

        std::map<double, int> firstDraws;
        for (int a = 0; a < 10; ++a) {
            ++firstDraws[Random(a).uniform()];
            for (int b = 0; b < 10; ++b) {
                ++firstDraws[Random(a).stream(b).uniform()];
                ++firstDraws[Random(0).stream(a).stream(b).uniform()];
            }
        }
        QCOMPARE(sizeOf(firstDraws), 210);
    }

    void drawsHaveTheirDistributions() {
        // Each tolerance is about four standard errors.
        Random random(5);
        const std::vector<double> normals = sample([&] { return random.normal(); });
        VERIFY_NEAR(meanOf(normals), 0, 0.02);
        VERIFY_NEAR(varianceOf(normals), 1, 0.03);
        VERIFY_NEAR(quantileOf(normals, 0.975), 1.96, 0.055);
        for (const double shape : {0.3, 1.0, 40.0}) {
            const std::vector<double> gammas = sample([&] { return random.gamma(shape); });
            VERIFY_NEAR(meanOf(gammas), shape, 0.02 * std::sqrt(shape));
            VERIFY_NEAR(varianceOf(gammas), shape, 0.02 * shape * std::sqrt(2 + 6 / shape));
        }
        std::map<std::vector<int>, int> orders;
        for (int i = 0; i < 6000; ++i) {
            std::vector<int> order{0, 1, 2};
            random.shuffle(order);
            ++orders[order];
        }
        QCOMPARE(sizeOf(orders), 6);
        for (const auto& [order, count] : orders)
            VERIFY_NEAR(count, 1000, 115);
    }
};

AEROFUSE_TEST(DistributionsTest)
#include "distributions_test.moc"
