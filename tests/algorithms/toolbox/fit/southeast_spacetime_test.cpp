#include "fit_fixture.h"
#include "suite.h"

#include <algorithm>

using namespace aerofuse::test;

class SoutheastSpaceTimeTest : public QObject {
    Q_OBJECT

    Workspace work_;

    static double coverageOfHighestTenth(Rows rows) {
        std::sort(rows.begin(), rows.end(),
                  [](auto& a, auto& b) { return a["mean"].toDouble() > b["mean"].toDouble(); });
        rows.resize(rows.size() / 10);
        const auto covered = std::count_if(rows.begin(), rows.end(), [](const QVariantMap& row) {
            return row["lower"].toDouble() <= row["value"].toDouble() &&
                   row["value"].toDouble() <= row["upper"].toDouble();
        });
        return static_cast<double>(covered) / static_cast<double>(rows.size());
    }

private slots:
    void initTestCase() {
        REQUIRE_REAL_DATA("southeast");
        const QString table = realData("southeast/matchups.csv");
        VERIFY_SUCCEEDED(work_.fit("fitkriging", "kriging", {{"INPUT", table}, {"SOURCE_FIELDS", "cmaq"}}));
        VERIFY_SUCCEEDED(
            work_.fit("fitspacetime", "spacetime",
                      {{"INPUT", table}, {"SOURCE_FIELDS", "cmaq;aod"}, {"COVARIATE_FIELDS", southeastCovariates}}));
    }

    void scoresOnTheGivenFolds() {
        const Outcome outcome = work_.validate({"spacetime"}, {{"FOLD_FIELD", "fold"}, {"LEVEL", 0.5}});
        VERIFY_SUCCEEDED(outcome);
        qInfo() << scoreRow(outcome, "spacetime");
        QCOMPARE(scoreRow(outcome, "spacetime")["n"].toInt(), 11099);
        VERIFY_BETWEEN(outcome.results["RMSE"].toDouble(), 2.7, 3.10);
        VERIFY_BETWEEN(outcome.results["COVERAGE"].toDouble(), 0.45, 0.60);
    }

    void scoresWithOneSiteOut() {
        const Outcome outcome = work_.validate({"spacetime"}, {{"FOLDS", 0}});
        VERIFY_SUCCEEDED(outcome);
        qInfo() << scoreRow(outcome, "spacetime") << coverageOfHighestTenth(outcome.rows("OUTPUT"));
        VERIFY_BETWEEN(outcome.results["RMSE"].toDouble(), 3.2, 3.68);
        VERIFY_BETWEEN(outcome.results["COVERAGE"].toDouble(), 0.93, 0.97);
        VERIFY_BETWEEN(coverageOfHighestTenth(outcome.rows("OUTPUT")), 0.90, 0.99);
    }

    void krigingScoresWithOneSiteOut() {
        const Outcome outcome = work_.validate({"kriging"}, {{"FOLDS", 0}});
        VERIFY_SUCCEEDED(outcome);
        qInfo() << scoreRow(outcome, "kriging") << coverageOfHighestTenth(outcome.rows("OUTPUT"));
        VERIFY_BETWEEN(outcome.results["RMSE"].toDouble(), 3.4, 3.75);
        VERIFY_BETWEEN(outcome.results["COVERAGE"].toDouble(), 0.93, 0.97);
        VERIFY_BETWEEN(coverageOfHighestTenth(outcome.rows("OUTPUT")), 0.90, 0.99);
    }
};

AEROFUSE_TEST(SoutheastSpaceTimeTest)
#include "southeast_spacetime_test.moc"
