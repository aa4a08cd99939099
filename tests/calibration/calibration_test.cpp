#include "ranks.h"
#include "suite.h"

#include <QDir>
#include <QFile>

#include <numeric>

using namespace aerofuse;
using namespace aerofuse::test;

/// With AEROFUSE_RANK_PLOTS set to a folder, this runs the full form and draws its ranks there.
class CalibrationTest : public QObject {
    Q_OBJECT

    static void calibrate(const QString& family, const std::vector<Study>& studies) {
        const QString folder = qEnvironmentVariable("AEROFUSE_RANK_PLOTS");
        const int threads = folder.isEmpty() ? 1 : qEnvironmentVariableIntValue("AEROFUSE_JOBS");
        std::vector<Calibration> results;
        QStringList failures;
        for (const Study& study : studies) {
            const int trials = folder.isEmpty() ? study.quickTrials : study.fullTrials;
            if (trials == 0)
                continue;
            QCOMPARE(errorOf([&] { results.push_back(Calibration::of(study, trials, threads)); }), QString());
            const Calibration& result = results.back();
            qInfo("%s: %s", study.name.c_str(), result.summary().c_str());
            bool holds = study.claim == Study::Claim::approximate || result.uniform();
            for (const RankCounts& ranks : result.ranks) {
                if (ranks.quantity == study.bounded) {
                    qInfo("Those of the %s cover %.1f%%.", study.bounded.c_str(), 100 * ranks.coverage());
                    holds = std::abs(ranks.coverage() - 0.9) <= 0.04;
                }
            }
            const bool asClaimed = holds == (study.claim != Study::Claim::flawed);
            // The downscaler sets aside two trials in five, and a sampler that ran away would lose them all.
            if (!asClaimed || 3 * result.worst().total() < trials)
                failures.append(QString::fromStdString(study.name));
        }
        if (!folder.isEmpty()) {
            QFile plots(QDir(folder).filePath("ranks-" + family + ".svg"));
            QVERIFY(plots.open(QIODevice::WriteOnly) && plots.write(rankPlots(results).c_str()) > 0);
        }
        QVERIFY2(failures.empty(), qPrintable(failures.join("; ")));
    }

private slots:
    void theTestOfUniformityMatchesAHandCalculation() {
        RankCounts ranks;
        std::fill(ranks.counts.begin(), ranks.counts.end(), 7);
        VERIFY_NEAR(ranks.pValue(), 1, 1e-12);
        VERIFY_NEAR(ranks.coverage(), 0.9, 1e-12);
        // A straight line holds all of Pearson's statistic: Σ (rank − 9.5)² / 59.5 = 11.176, whose tail in χ²₄ is this.
        std::iota(ranks.counts.begin(), ranks.counts.end(), 50);
        VERIFY_NEAR(ranks.pValue(), 0.02465, 1e-5);
    }

    void uniformRanksRaiseAlarmsAsOftenAsStated() {
        Random random(1);
        int alarms = 0;
        for (int repeat = 0; repeat < 20000; ++repeat) {
            RankCounts ranks;
            for (int trial = 0; trial < 100; ++trial)
                ++ranks.counts[random.index(rankedDraws + 1)];
            alarms += ranks.pValue() < 0.01 ? 1 : 0;
        }
        VERIFY_NEAR(alarms, 200, 4 * std::sqrt(200));
    }

    void downscaler() { calibrate("downscaler", downscalerStudies()); }
    void ensemble() { calibrate("ensemble", weightStudies()); }
    void lattice() { calibrate("lattice", latticeStudies()); }
    void svc() { calibrate("svc", svcStudies()); }
    void spacetime() { calibrate("spacetime", spaceTimeStudies()); }
};

AEROFUSE_TEST(CalibrationTest)
#include "calibration_test.moc"
