#include "core/base/numbers.h"
#include "core/mcmc/diagnostics.h"
#include "core/mcmc/posterior.h"
#include "core/model/convergence.h"
#include "core/stats/random.h"
#include "recording_feedback.h"
#include "suite.h"

#include <QProcess>
#include <QStandardPaths>

using namespace aerofuse;
using namespace aerofuse::test;

class DiagnosticsTest : public QObject {
    Q_OBJECT

    struct Chains {
        int count;
        std::vector<double> draws;
    };
    using Distortion = std::function<double(double draw, int chain, int step)>;

    static Chains autoregressive(int count, int length, double correlation, const Distortion& distort, Random& random) {
        Chains chains{count, {}};
        for (int chain = 0; chain < count; ++chain) {
            double state = random.normal();
            for (int step = 0; step < length; ++step) {
                state = correlation * state + std::sqrt(1 - square(correlation)) * random.normal();
                chains.draws.push_back(distort(state, chain, step));
            }
        }
        return chains;
    }

    static std::vector<Chains> variedChains() {
        const std::vector<Distortion> distortions{[](double x, int, int) { return x; },
                                                  [](double x, int, int) { return std::round(2 * x); },
                                                  [](double x, int chain, int) { return x + chain; },
                                                  [](double x, int chain, int) { return x * (1 + 3 * chain); },
                                                  [](double x, int, int step) { return std::exp(x + 0.01 * step); }};
        Random random(1);
        std::vector<Chains> all;
        for (const auto& [count, length] : {std::pair(4, 500), {3, 101}, {1, 250}, {4, 10}, {8, 11}, {4, 13}}) {
            for (const double correlation : {-0.9, 0.0, 0.6, 0.98}) {
                for (const Distortion& distort : distortions)
                    all.push_back(autoregressive(count, length, correlation, distort, random));
            }
        }
        return all;
    }

private slots:
    void agreeWithRsPosteriorPackage() {
        if (QStandardPaths::findExecutable("Rscript").isEmpty())
            QSKIP("R is absent; install r-base-core and r-cran-posterior.");
        const std::vector<Chains> all = variedChains();
        QProcess r;
        r.start("Rscript", {"--vanilla", "-e",
                            "for (line in readLines('stdin')) { x <- scan(text = line, quiet = TRUE);"
                            "x <- matrix(x[-1], ncol = x[1]);"
                            "writeLines(sprintf('%.15g', c(posterior::rhat(x), posterior::ess_bulk(x)))) }"});
        for (const Chains& chains : all) {
            r.write(QByteArray::number(chains.count));
            for (const double draw : chains.draws)
                r.write(' ' + QByteArray::number(draw, 'g', 17));
            r.write("\n");
        }
        r.closeWriteChannel();
        QVERIFY2(r.waitForFinished(120000) && r.exitCode() == 0, r.readAllStandardError().constData());
        const QList<QByteArray> figures = r.readAllStandardOutput().trimmed().split('\n');
        QCOMPARE(figures.size(), 2 * sizeOf(all));
        for (int i = 0; i < sizeOf(all); ++i) {
            VERIFY_NEAR(splitRhat(all[i].draws, all[i].count) / figures[2 * i].toDouble(), 1, 1e-8);
            VERIFY_NEAR(bulkEss(all[i].draws, all[i].count) / figures[2 * i + 1].toDouble(), 1, 1e-8);
        }
    }

    void batchMeansByHand() {
        // Batches of three have means 2, 5 and 8, whose variance is 9.
        QCOMPARE(batchMeansMcse({1, 2, 3, 4, 5, 6, 7, 8, 9}, 1), std::sqrt(3 * 9.0 / 9));
        // Each chain's first draw is left over; the means 1, 3, 5 and 7 have variance 20/3.
        QCOMPARE(batchMeansMcse({50, 0, 2, 2, 4, -50, 4, 6, 6, 8}, 2), std::sqrt(2 * (20.0 / 3) / 10));
    }

    void stuckOrBrokenChainsHaveNoSampleSize() {
        std::vector<double> draws(21, 3.0);
        QVERIFY(std::isnan(splitRhat(draws, 1)) && std::isnan(batchMeansMcse(draws, 1)));
        QVERIFY(std::isnan(bulkEss(draws, 1)));
        draws[10] = 4;
        QVERIFY(std::isnan(bulkEss(draws, 1)));
        draws[2] = missing;
        QVERIFY(std::isnan(bulkEss(draws, 1)) && std::isnan(splitRhat(draws, 1)));
    }

    void aFitWarnsBeyondEitherLimit() {
        const auto warningsAt = [](double ess, double rhat) {
            RecordingFeedback feedback;
            reportConvergence({{"good", 0, 1, 0, 0, 0, 900, 1}, {"sigma2", 0, 1, 0, 0, 0, ess, rhat}}, Task(feedback));
            return feedback.warnings;
        };
        QCOMPARE(warningsAt(100, 1.1), QString());
        VERIFY_MENTIONS(warningsAt(500, 1.11), "1.11 (sigma2)");
        VERIFY_MENTIONS(warningsAt(40, 1.01), "WARMUP and DRAWS about 10 times");
        VERIFY_MENTIONS(warningsAt(missing, missing), "is 0 (sigma2)");
    }

    void drawsKeepTheirPlaceThroughStorage() {
        Posterior posterior{2, 2, {}};
        posterior.addScalar("sigma2");
        posterior.addVector("absent", "nothing", {});
        posterior.addVector("gamma", "covariate", {"wind", "forest"});
        for (int i = 3; i >= 0; --i)
            posterior.record(i / 2, i % 2, {1.0 * i, 10.0 + i, 20.0 + i});
        Tree tree = posterior.store();
        const Posterior loaded = Posterior::load(tree);
        QCOMPARE(sizeOf(loaded.variables), 2);
        QCOMPARE(loaded.variables[0].element(), (std::vector<double>{0, 1, 2, 3}));
        QCOMPARE(loaded.variable("gamma").element(1), (std::vector<double>{20, 21, 22, 23}));
        QCOMPARE(loaded.variable("gamma").elementName(1), std::string("gamma[forest]"));
        tree.setTexts("covariate", "covariate", {"wind"});
        VERIFY_MENTIONS(errorOf([&] { Posterior::load(tree); }), "'gamma' is absent or damaged");
    }
};

AEROFUSE_TEST(DiagnosticsTest)
#include "diagnostics_test.moc"
