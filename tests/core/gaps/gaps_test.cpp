#include "core/gaps/gap_filling.h"
#include "core/gaps/gap_model.h"
#include "core/gaps/lattice_factor.h"
#include "core/stats/descriptive.h"
#include "dense_lattice.h"
#include "grid_fixtures.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class GapsTest : public QObject {
    Q_OBJECT

    using Bands = std::vector<std::vector<double>>;

    static std::vector<double> gappyBand(int cells, Random& random) {
        std::vector<double> values(cells);
        double level = 0;
        for (int cell = 0; cell < cells; ++cell) {
            level += 0.3 * random.normal();
            values[cell] = cell > 0 && random.uniform() < 0.4 ? missing : level + 0.3 * random.normal();
        }
        return values;
    }

    struct Filled {
        Bands means;
        Bands sds;
        QString log;
    };

    static Filled fill(const Bands& bands, int columns, std::optional<Transform> transform, int threads = 1) {
        std::vector<std::string> dates;
        dates.reserve(sizeOf(bands));
        for (int band = 0; band < sizeOf(bands); ++band)
            dates.push_back(isoDate(band));
        const FormulaStack stack("aod", northUp(degrees, {0, 50}, 0.1, columns, sizeOf(bands[0]) / columns), dates,
                                 [&](int band, Cell cell) { return bands[band][cell.row * columns + cell.column]; });
        RecordingFeedback feedback;
        Filled filled;
        const auto take = [&](int /*band*/, const std::vector<double>& mean, const std::vector<double>& sd) {
            filled.means.push_back(mean);
            filled.sds.push_back(sd);
        };
        fillGaps(stack, sizeOf(bands), transform, take, Task(feedback, threads));
        filled.log = feedback.infos + feedback.warnings;
        return filled;
    }

private slots:
    void sparseFactorAgreesWithTheDenseInverse() {
        Random random(3);
        for (const auto& [columns, rows] : {std::pair(23, 17), std::pair(1, 9), std::pair(2, 2)}) {
            const std::vector<double> values = gappyBand(columns * rows, random);
            const Cholesky dense(denseLatticePrecision(values, columns, 0.07, 1));
            const Matrix inverse = dense.inverse();
            const LatticeGraph graph(columns, rows);
            LatticeFactor factor(graph, values, 0.07);
            VERIFY_NEAR(factor.logDeterminant(), 2 * dense.halfLogDeterminant(), 1e-9);
            const std::vector<int> cells{columns * rows - 1, 0, columns * rows / 2, 1};
            VERIFY_NEAR((factor.inverseAt(cells, Task(1)) - inverse(cells, cells)).norm(), 0, 1e-10);
            const std::vector<double> field = smoothedField(factor, values);
            const Vector expected = inverse * observedValues(values);
            const std::vector<double> diagonal = std::move(factor).inverseDiagonal(Task(1));
            for (int cell = 0; cell < columns * rows; ++cell) {
                VERIFY_NEAR(field[cell], expected[cell], 1e-10);
                VERIFY_NEAR(diagonal[cell], inverse(cell, cell), 1e-10);
            }
        }
    }

    void aLargeLatticeIsFactorizedInStepsThatCanBeCancelled() {
        constexpr int columns = 520;
        constexpr int rows = 490;
        Random random(3);
        const std::vector<double> values = gappyBand(columns * rows, random);
        const LatticeGraph graph(columns, rows);
        const std::vector<double> field = smoothedField(LatticeFactor(graph, values, 0.07), values);
        double worst = 0;
        for (int cell = 0; cell < columns * rows; ++cell) {
            double residual = std::isnan(values[cell]) ? 0 : field[cell] - values[cell];
            for (int row = std::max(cell / columns - 1, 0); row < std::min(cell / columns + 2, rows); ++row) {
                for (int column = std::max(cell % columns - 1, 0); column < std::min(cell % columns + 2, columns);
                     ++column)
                    residual += 0.07 * (field[cell] - field[row * columns + column]);
            }
            worst = std::abs(residual) <= worst ? worst : std::abs(residual);
        }
        VERIFY_BETWEEN(worst, 0, 1e-9);
        RecordingFeedback feedback;
        feedback.cancel = true;
        QCOMPARE(errorOf([&] { LatticeFactor(graph, values, 0.07, Task(feedback)).logDeterminant(); }), "Cancelled.");
    }

    void posteriorAgreesWithQuadratureInBothParameters() {
        Random random(5);
        const Bands bands{gappyBand(20, random), gappyBand(20, random)};
        const LatticePrior prior{2, 0.5};
        double mass = 0;
        Eigen::Array2d first = Eigen::Array2d::Zero();
        Eigen::Array2d second = first;
        for (int step = 0; step < 50 * 50; ++step) {
            const int row = step / 50;
            const Eigen::Array2d at(-4 + 0.16 * row, -5 + 0.14 * (step % 50));
            const double kappa = std::exp(at[0]);
            const double noise = std::exp(at[1]);
            double logDensity = 2 * at[0] - 0.5 * kappa - 2 * at[1] - 0.5 / noise;
            for (const std::vector<double>& band : bands) {
                const Cholesky precision(denseLatticePrecision(band, 5, kappa, noise));
                const Vector observed = observedValues(band);
                logDensity += 9.5 * at[0] - 0.5 * static_cast<double>((observed.array() != 0).count()) * at[1] -
                              precision.halfLogDeterminant() - 0.5 * observed.squaredNorm() / noise +
                              0.5 * precision.forward(observed / noise).squaredNorm();
            }
            mass += std::exp(logDensity);
            first += std::exp(logDensity) * at;
            second += std::exp(logDensity) * at.square();
        }
        const LatticePosterior posterior = LatticePosterior::learn(LatticeGraph(5, 4), bands, prior, Task(1));
        std::array<std::vector<double>, 2> draws;
        for (int draw = 0; draw < 20000; ++draw) {
            const LatticeParameters each = posterior.draw(random);
            draws[0].push_back(std::log(each.kappa));
            draws[1].push_back(std::log(each.noiseVariance));
        }
        for (int i = 0; i < 2; ++i) {
            const double sd = std::sqrt(second[i] / mass - square(first[i] / mass));
            VERIFY_NEAR(meanOf(draws[i]), first[i] / mass, 0.04 * sd);
            VERIFY_NEAR(std::sqrt(varianceOf(draws[i])), sd, 0.04 * sd);
        }
    }

    void eachRuleAppliesAndIsLogged() {
        const double no = missing;
        const Bands bands{{0.1, 0.3, no, 0.5, 0.4, -0.02, 0.2, no, no, 0.6},
                          {no, no, no, no, no, no, no, no, no, no},
                          {0.3, 0.2, no, 0.7, 0.9, 0.25, no, no, 0.8, 0.6}};
        const Filled filled = fill(bands, 5, std::nullopt);
        for (const char* rule : {"1 negative value", "no value at all in 1", "2 islands"})
            VERIFY_MENTIONS(filled.log, rule);
        for (int band = 0; band < 3; ++band) {
            for (int cell = 0; cell < 10; ++cell) {
                if (std::isnan(bands[band][cell])) {
                    VERIFY_BETWEEN(filled.means[band][cell], 0.1, 0.9);
                    VERIFY_BETWEEN(filled.sds[band][cell], 0.01, 0.6);
                } else {
                    QCOMPARE(filled.means[band][cell], bands[band][cell]);
                    QCOMPARE(filled.sds[band][cell], 0.0);
                }
            }
        }
        QVERIFY(fill(bands, 5, std::nullopt, 2).means == filled.means);
        // The fourteen values add up to 5.83.
        VERIFY_NEAR(fill(bands, 5, Transform::none).means[1][0], 5.83 / 14, 1e-12);
    }

    void unsuitableStacksAreRefused() {
        const Bands temperatures{{-5, -3, missing, 2, -1, 4}};
        VERIFY_MENTIONS(fill(temperatures, 3, std::nullopt).log, "stays untransformed");
        VERIFY_MENTIONS(errorOf([&] { fill(temperatures, 3, Transform::log); }), "Choose 'none'");
        VERIFY_MENTIONS(errorOf([] { fill({{1, missing, missing, 2}}, 2, {}); }), "only 2 values");
        VERIFY_MENTIONS(errorOf([] { fill({{2, 2, missing, 2, 2, 2}}, 2, {}); }), "same in every cell");
        const FormulaStack huge("aod", northUp(degrees, {0, 50}, 1e-4, 200000, 200000), {""},
                                [](int, Cell) { return 1.0; });
        VERIFY_MENTIONS(errorOf([&] { fillGaps(huge, 1, {}, {}, Task(1)); }), "regrid");
        QCOMPARE(huge.reads.load(), 0);
    }
};

AEROFUSE_TEST(GapsTest)
#include "gaps_test.moc"
