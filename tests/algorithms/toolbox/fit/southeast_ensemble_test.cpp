#include "fit_fixture.h"
#include "suite.h"

using namespace aerofuse::test;

/// The reference figures come from the authors' R package and from a maximum-likelihood calculation. The chains are
/// short, to spare time: scores hardly depend on their length.
class SoutheastEnsembleTest : public QObject {
    Q_OBJECT

    Workspace work_;

    static void checkScores(const Outcome& validation, const QString& model, std::pair<double, double> rmse,
                            std::pair<double, double> coverage) {
        const QVariantMap row = scoreRow(validation, model);
        VERIFY_BETWEEN(row["rmse"].toDouble(), rmse.first, rmse.second);
        VERIFY_BETWEEN(row["coverage"].toDouble(), coverage.first, coverage.second);
    }

private slots:
    void initTestCase() {
        REQUIRE_REAL_DATA("southeast");
        QVariantMap fit{
            {"INPUT", realData("southeast/matchups.csv")}, {"SOURCE_FIELDS", "cmaq"}, {"CHAINS", 1}, {"WARMUP", 60}};
        VERIFY_SUCCEEDED(work_.fit("fitdownscaler", "cmaq", fit));
        fit.insert({{"SOURCE_FIELDS", "aod"}, {"COVARIATE_FIELDS", southeastCovariates}});
        VERIFY_SUCCEEDED(work_.fit("fitdownscaler", "aod", fit));
        const QStringList members{work_.path("cmaq.nc"), work_.path("aod.nc")};
        for (const QString estimation : {"joint", "two-stage"}) {
            VERIFY_SUCCEEDED(
                work_.fit("fitensemble", estimation, {{"MODELS", members}, {"ESTIMATION", estimation}, {"CHAINS", 1}}));
        }
    }

    void parametersAgreeWithThePeer() {
        VERIFY_NEAR(work_.describe("cmaq")["sigma2"]["mean"].toDouble(), 12.22, 0.03 * 12.22);
        const auto aod = work_.describe("aod");
        VERIFY_NEAR(aod["sigma2"]["mean"].toDouble(), 12.77, 0.03 * 12.77);
        // The peer gives effects per SD of the covariate; each tolerance is two of its posterior SDs.
        const auto perSd = [&](const QString& name) {
            double count = 0;
            double sum = 0;
            double squares = 0;
            for (const QVariantMap& row : readRows(realData("southeast/matchups.csv"))) {
                if (row["aod"].toString().isEmpty())
                    continue;
                ++count;
                sum += row[name].toDouble();
                squares += std::pow(row[name].toDouble(), 2);
            }
            return aod["gamma[" + name + "]"]["mean"].toDouble() *
                   std::sqrt(squares / count - std::pow(sum / count, 2));
        };
        VERIFY_NEAR(perSd("temperature"), 2.95, 0.52);
        VERIFY_NEAR(perSd("wind"), -0.93, 0.16);
    }

    void scoresOnTheGivenFolds() {
        const Outcome outcome = work_.validate({"cmaq", "aod", "joint", "two-stage"}, {{"FOLD_FIELD", "fold"}});
        VERIFY_SUCCEEDED(outcome);
        QCOMPARE(scoreRow(outcome, "aod")["n"].toInt(), 6335);
        QCOMPARE(scoreRow(outcome, "joint")["n"].toInt(), 11099);
        checkScores(outcome, "cmaq", {3.70, 3.85}, {0.92, 0.96});
        checkScores(outcome, "aod", {3.85, 4.00}, {0.92, 0.96});
        checkScores(outcome, "joint", {3.55, 3.68}, {0.93, 0.97});
        checkScores(outcome, "two-stage", {3.55, 3.68}, {0.93, 0.97});
    }

    void scoresWithOneSiteOut() {
        const Outcome outcome = work_.validate({"cmaq", "aod", "joint"}, {{"FOLDS", 0}});
        VERIFY_SUCCEEDED(outcome);
        checkScores(outcome, "cmaq", {4.20, 4.45}, {0.92, 0.96});
        checkScores(outcome, "aod", {4.25, 4.55}, {0.92, 0.96});
        checkScores(outcome, "joint", {4.0, 4.22}, {0.93, 0.97});
    }

    void sitesThatShareCoordinatesAreHeldOutTogether() {
        REQUIRE_REAL_DATA("shandong");
        VERIFY_SUCCEEDED(work_.fit("fitdownscaler", "shandong",
                                   {{"INPUT", realData("shandong/matchups.csv")},
                                    {"SOURCE_FIELDS", "aod"},
                                    {"CHAINS", 1},
                                    {"WARMUP", 10},
                                    {"DRAWS", 10}}));
        const Outcome outcome = work_.validate({"shandong"}, {{"FOLDS", 3}});
        VERIFY_SUCCEEDED(outcome);
        QSet<QString> sites;
        QSet<QString> places;
        QSet<QString> placesByFold;
        for (const QVariantMap& row : outcome.rows("OUTPUT")) {
            sites.insert(row["site"].toString());
            places.insert(row["$wkt"].toString());
            placesByFold.insert(row["$wkt"].toString() + row["fold"].toString());
        }
        QVERIFY(places.size() < sites.size());
        QCOMPARE(placesByFold.size(), places.size());
    }
};

AEROFUSE_TEST(SoutheastEnsembleTest)
#include "southeast_ensemble_test.moc"
