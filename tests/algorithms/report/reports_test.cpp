#include "core/fusion/model_storage.h"
#include "core/io/model_file/model_file.h"
#include "fit_fixture.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QDomDocument>
#include <QRegularExpression>

using namespace aerofuse::test;

class ReportsTest : public QObject {
    Q_OBJECT

    Workspace work_;
    const QString oddName_ = "=<b>A&B";

    QString report() const { return work_.path("report.html"); }

    /// The page's text. It must be well formed, have a chart, and refer to no other file.
    QString reportText() const {
        const QString markup = readBytes(report());
        QDomDocument page;
        if (!page.setContent(markup) ||
            markup.contains(QRegularExpression("<b>|<script|src=|href=|url\\(|\\b(nan|inf)\\b|[\\d ML]-?nan")) ||
            !markup.contains("<svg"))
            throw std::runtime_error("The report is malformed: " + markup.left(3000).toStdString());
        return page.documentElement().firstChildElement("body").text();
    }

    static void verifyOrder(const QString& text, const QStringList& parts) {
        int from = 0;
        for (const QString& part : parts) {
            from = text.indexOf(part, from);
            QVERIFY2(from >= 0, qPrintable(part + " is absent or out of order in: " + text.left(2000)));
        }
    }

private slots:
    void initTestCase() {
        const QString table =
            writeText(work_.path("table.csv"), smallMatchups(12, 12).replace("s1,", oddName_.toUtf8() + ","));
        VERIFY_SUCCEEDED(
            work_.fit("fitdownscaler", "first", {{"INPUT", table}, {"SOURCE_FIELDS", "model"}, {"NAME", "<b>&"}}));
        VERIFY_SUCCEEDED(work_.fit("fitdownscaler", "second", {{"INPUT", table}, {"SOURCE_FIELDS", "aod"}}));
        VERIFY_SUCCEEDED(
            work_.fit("fitensemble", "both",
                      {{"MODELS", QStringList{work_.path("first.nc"), work_.path("second.nc")}}, {"SEED", 4711}}));
    }

    void crossvalidateTellsItsStoryInOrder() {
        const Outcome outcome =
            work_.validate({"both", "first"}, {{"FOLDS", 2}, {"SEED", 815}, {"OUTPUT_REPORT", report()}});
        VERIFY_SUCCEEDED(outcome);
        const QString rmse = QString::asprintf("%#.3g", outcome.results["RMSE"].toDouble());
        verifyOrder(reportText(), {"In short",
                                   "On 144 readings",
                                   "(RMSE) of " + rmse,
                                   "whole sites",
                                   "is met",
                                   "incomplete year",
                                   "Observed against predicted",
                                   "Errors by day",
                                   "Errors by site",
                                   oddName_ + ": bias",
                                   "Interval calibration",
                                   "FAIRMODE quality",
                                   "Trace plots",
                                   "Weights",
                                   "<b>&: mean weight",
                                   "4711",
                                   "Inputs and settings",
                                   "first.nc",
                                   "SEED815",
                                   AEROFUSE_VERSION});
    }

    void fairmodeParametersChangeTheVerdict() {
        VERIFY_SUCCEEDED(work_.validate({"first"}, {{"FOLDS", 2}, {"FAIRMODE_UR", 0.01}, {"OUTPUT_REPORT", report()}}));
        verifyOrder(reportText(), {"is not met", "U_r = 0.01, reference value = 25, α = 0.5, β = 2"});
    }

    void aModelWithoutIntervalsSaysSo() {
        VERIFY_SUCCEEDED(
            runAlgorithm("fitvna", {{"INPUT", work_.path("table.csv")}, {"OUTPUT", work_.path("vna.nc")}}));
        VERIFY_SUCCEEDED(work_.validate({"vna"}, {{"OUTPUT_REPORT", report()}}));
        VERIFY_MENTIONS(reportText(), "Errors by site");
        QVERIFY(!reportText().contains("Trace plots"));
    }

    void describeShowsConvergenceAndItsWarning() {
        VERIFY_SUCCEEDED(work_.fit("fitdownscaler", "short",
                                   {{"INPUT", work_.path("table.csv")}, {"SOURCE_FIELDS", "model"}, {"DRAWS", 10}}));
        VERIFY_SUCCEEDED(runAlgorithm(
            "describe",
            {{"MODEL", work_.path("short.nc")}, {"OUTPUT", "TEMPORARY_OUTPUT"}, {"OUTPUT_REPORT", report()}}));
        verifyOrder(reportText(),
                    {"'short' has not converged", "Warnings", "Do not rely", "sigma2", "Trace plots", "2 × 10"});
    }

    void eachWeightIsDrawnAtItsOwnSite() {
        const Outcome outcome = runAlgorithm(
            "describe",
            {{"MODEL", work_.path("both.nc")}, {"OUTPUT", "TEMPORARY_OUTPUT"}, {"OUTPUT_REPORT", report()}});
        VERIFY_SUCCEEDED(outcome);
        const QString page = reportText();
        int weights = 0;
        for (const QVariantMap& row : outcome.rows("OUTPUT")) {
            const QString name = row["parameter"].toString();
            if (!name.startsWith("weight["))
                continue;
            const QString site = name.section(',', 1).chopped(1);
            VERIFY_MENTIONS(page, site + ": " + QString::asprintf("%#.3g", row["mean"].toDouble()));
            ++weights;
        }
        QCOMPARE(weights, 2 * 12);
    }

    void anAutomaticModelsChoiceComesFirst() {
        VERIFY_SUCCEEDED(runAlgorithm(
            "simulate", {{"SITES", 20}, {"DAYS", 6}, {"COLUMNS", 15}, {"ROWS", 15}, {"OUTPUT", work_.path("data")}}));
        const Outcome fused = runAlgorithm("fuse", {{"INPUT", work_.path("data/monitors.gpkg")},
                                                    {"SOURCES", QStringList{work_.path("data/cmaq.tif")}},
                                                    {"FOLDS", 2},
                                                    {"CHAINS", 1},
                                                    {"WARMUP", 40},
                                                    {"DRAWS", 40},
                                                    {"OUTPUT", work_.path("mean.nc")},
                                                    {"OUTPUT_MODEL", work_.path("auto.nc")},
                                                    {"OUTPUT_REPORT", report()}});
        VERIFY_SUCCEEDED(fused);
        const QString choice = QString::fromStdString(
            aerofuse::loadModel(aerofuse::readTreeFile(work_.path("auto.nc")), {})->verdict().at(0));
        verifyOrder(reportText(), {"In short" + choice, "(RMSE) of", "µg/m³", "Errors by site", "FAIRMODE quality",
                                   "Weight everywhere", "METHODauto"});
        VERIFY_SUCCEEDED(runAlgorithm(
            "describe",
            {{"MODEL", work_.path("auto.nc")}, {"OUTPUT", "TEMPORARY_OUTPUT"}, {"OUTPUT_REPORT", report()}}));
        VERIFY_MENTIONS(reportText(), "In short" + choice);
    }

    void matchShowsGapsAndCorrelation() {
        // Five sites whose ranks differ from the cells' by 1, 1, 1, 1 and 0, and one off the grid.
        const QString monitors =
            writeText(work_.path("monitors.csv"), "site,date,lon,lat,value\n" + oddName_.toUtf8() +
                                                      ",2020-01-01,10.5,52.5,2\nb,2020-01-01,11.5,52.5,1\n"
                                                      "c,2020-01-01,12.5,52.5,4\nd,2020-01-01,10.5,51.5,3\ne,2020-01-"
                                                      "01,11.5,51.5,5\nf,2020-01-01,20,51.5,5\n");
        const QStringList grids{RasterFixture().write(work_.path("<b>&.tif"))};
        for (const char* name : {"matched.xlsx", "matched.csv"}) {
            const Outcome matched = runAlgorithm(
                "match",
                {{"INPUT", monitors}, {"GRIDS", grids}, {"OUTPUT", work_.path(name)}, {"OUTPUT_REPORT", report()}});
            VERIFY_SUCCEEDED(matched);
            const Outcome again =
                runAlgorithm("match", {{"INPUT", work_.path(name)}, {"GRIDS", grids}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
            QCOMPARE(again.rows("OUTPUT").at(0)["site"], oddName_);
        }
        VERIFY_MENTIONS(readBytes(work_.path("matched.csv")), "\n'" + oddName_ + ",");
        verifyOrder(reportText(), {"'<b>&' has a value for 83.3%", "0.800 across the sites", "Gaps", "Daily Spearman",
                                   "Readings, none", "Readings, sqrt", "Readings, log", "<b>&, log"});
    }
};

AEROFUSE_TEST(ReportsTest)
#include "reports_test.moc"
