#include "fit_fixture.h"
#include "raster_fixture.h"
#include "suite.h"

using namespace aerofuse::test;

class VnaTest : public QObject {
    Q_OBJECT

    Workspace workspace_;

    /// `rows` are lon,lat,value,model, all of one day.
    Outcome fit(const QStringList& rows, QVariantMap parameters = {}) const {
        QString table = "site,date,lon,lat,value,model\n";
        for (int row = 0; row < rows.size(); ++row)
            table += QString("s%1,2020-01-01,%2\n").arg(row).arg(rows[row]);
        parameters["INPUT"] = writeText(workspace_.path("monitors.csv"), table.toUtf8());
        parameters["OUTPUT"] = workspace_.path("vna.nc");
        if (parameters.contains("METHOD") && !parameters.contains("SOURCE_FIELDS"))
            parameters["SOURCE_FIELDS"] = "model";
        return runAlgorithm("fitvna", parameters);
    }

    /// `place` is lon,lat,model.
    QVariantMap predict(const QString& place) const {
        const QString table = "date,lon,lat,model\n2020-01-01," + place + "\n";
        return runAlgorithm("predictpoints", {{"MODEL", workspace_.path("vna.nc")},
                                              {"INPUT", writeText(workspace_.path("places.csv"), table.toUtf8())},
                                              {"OUTPUT", "TEMPORARY_OUTPUT"}})
            .rows("OUTPUT")
            .at(0);
    }

private slots:
    void predictsHandWorkedValues_data() {
        QTest::addColumn<QStringList>("rows");
        QTest::addColumn<QVariantMap>("parameters");
        QTest::addColumn<QString>("place");
        QTest::addColumn<double>("expected");
        const QVariantMap plain;
        const QVariantMap ratio{{"METHOD", "evna"}};
        // Two monitors at 1 unit from 10°E 0°N and two at 2; a degree of latitude is 0.99331 of one of longitude
        // there. The fifth is hidden behind the first.
        const QStringList cross{"10.1,0,10,5", "9.9,0,20,20", "10,0.201348,30,10", "10,-0.201348,40,10",
                                "10.3,0,1000,1"};
        QTest::newRow("vna") << cross << plain << "10,0,8" << (10 + 20 + 70 / 4.0) / 2.5;
        QTest::newRow("power 1") << cross << QVariantMap{{"POWER", 1}} << "10,0,8" << (10 + 20 + 70 / 2.0) / 3;
        QTest::newRow("evna") << cross << ratio << "10,0,8" << 8 * (2 + 1 + 7 / 4.0) / 2.5;
        QTest::newRow("avna") << cross << QVariantMap{{"METHOD", "avna"}} << "10,0,8" << 8 + (5 + 50 / 4.0) / 2.5;
        QTest::newRow("at a monitor") << cross << plain << "9.9,0,8" << 20.0;
        QTest::newRow("zero source at the place") << cross << ratio << "10,0,0" << 0.0;
        QTest::newRow("zero source at a monitor")
            << QStringList{"10,0,10,5", "10.1,0,20,0"} << ratio << "10.1,0,3" << 6.0;
        QTest::newRow("one site") << QStringList{"10,0,7,1"} << plain << "11,1,1" << 7.0;
        QTest::newRow("two sites") << QStringList{"10,0,10,1", "10.3,0,20,1"} << plain << "10.1,0,1" << 12.0;
        QTest::newRow("shared place") << QStringList{"10,0,10,1", "10,0,30,1", "10.2,0,40,1"} << plain << "10.1,0,1"
                                      << 30.0;
        QTest::newRow("one line") << QStringList{"9.9,0,10,1", "10,0,20,1", "10.1,0,60,1"} << plain << "10,0.100674,1"
                                  << (20 + 70 / 2.0) / 2;
        QTest::newRow("on a meridian") << QStringList{"20,50,10,1", "20,50.2,20,1", "20,50.3,500,1", "20,50.7,500,1"}
                                       << plain << "20,50.1,1" << 15.0;
        // From the east, only the triangle's near side is in view.
        QTest::newRow("outside the hull")
            << QStringList{"10,0.1,10,1", "10,-0.1,20,1", "9.8,0,500,1"} << plain << "11,0,1" << 15.0;
        QTest::newRow("antimeridian at 70 north")
            << QStringList{"179.9,70,10,1", "-179.8,70,20,1"} << plain << "180,70,1" << 12.0;
        QTest::newRow("whole globe") << QStringList{"0,0,10,1",    "90,0,20,1", "180,0,500,1",
                                                    "-90,0,500,1", "0,90,30,1", "0,-90,500,1"}
                                     << QVariantMap{{"POWER", 0}} << "45,35,1" << 20.0;
    }
    void predictsHandWorkedValues() {
        QFETCH(QStringList, rows);
        QFETCH(QVariantMap, parameters);
        QFETCH(QString, place);
        QFETCH(double, expected);
        const Outcome fitted = fit(rows, parameters);
        VERIFY_SUCCEEDED(fitted);
        const QVariantMap row = predict(place);
        QVERIFY(row["mean"].isValid());
        VERIFY_NEAR(row["mean"].toDouble(), expected, 1e-3);
        QVERIFY(row["sd"].toDouble() > 0);
    }

    void intervalsComeFromLeaveOneOutErrors() {
        VERIFY_MENTIONS(fit({"10,0,10,1", "10.3,0,13,1"}).log, "RMSE of 3 ");
        VERIFY_NEAR(predict("10.1,0,1")["sd"].toDouble(), 3, 1e-9);
        QVERIFY(workspace_.describe("vna").isEmpty());
        VERIFY_MENTIONS(fit({"10,0,10,1"}).warnings, "cannot be measured");
    }

    void explainsUnusableInput() {
        const QStringList rows{"10,0,10,5", "10.1,0,20,0"};
        VERIFY_MENTIONS(fit(rows, {{"METHOD", "evna"}}).warnings, "leaves out 1 row");
        VERIFY_MENTIONS(fit({"10,0,10,0"}, {{"METHOD", "evna"}}).error, "METHOD=avna");
        VERIFY_MENTIONS(fit(rows, {{"METHOD", "avna"}, {"SOURCE_FIELDS", ""}}).error, "exactly one source");
        VERIFY_MENTIONS(fit(rows, {{"METHOD", "vna"}}).warnings, "SOURCE_FIELDS is ignored");
        VERIFY_MENTIONS(fit(rows, {{"POWER", -1}}).error, "POWER is -1");
    }

    void mapsOnlyDaysWithReadings() {
        QVERIFY(fit({"10.5,52.5,10,1", "12.5,52.5,20,1"}).ok);
        const Outcome map = runAlgorithm("predictgrid", {{"MODEL", workspace_.path("vna.nc")},
                                                         {"REFERENCE", RasterFixture().write(workspace_.path("r.tif"))},
                                                         {"START", "2020-01-01"},
                                                         {"END", "2020-01-02"},
                                                         {"OUTPUT", workspace_.path("map.tif")}});
        VERIFY_SUCCEEDED(map);
        const RasterContent content = readRaster(workspace_.path("map.tif"));
        VERIFY_NEAR(content.at(0, 0, 0), 10, 1e-4);
        VERIFY_NEAR(content.at(0, 1, 2), 15, 1e-4);
        QVERIFY(std::isnan(content.at(1, 1, 2)));
    }

    void joinsAnEnsemble() {
        const QString table = writeText(workspace_.path("small.csv"), smallMatchups(12, 20));
        QVERIFY(workspace_.fit("fitvna", "plain", {{"INPUT", table}}).ok);
        QVERIFY(
            workspace_.fit("fitvna", "added", {{"INPUT", table}, {"METHOD", "avna"}, {"SOURCE_FIELDS", "model"}}).ok);
        const Outcome combined = workspace_.fit(
            "fitensemble", "both", {{"MODELS", QStringList{workspace_.path("plain.nc"), workspace_.path("added.nc")}}});
        VERIFY_SUCCEEDED(combined);
        const Outcome validation = workspace_.validate({"both", "plain"}, {{"FOLDS", 3}});
        VERIFY_SUCCEEDED(validation);
        QVERIFY(scoreRow(validation, "both")["rmse"].toDouble() < scoreRow(validation, "plain")["rmse"].toDouble());
    }

    void reproducesTheNationalDay() {
        REQUIRE_REAL_DATA("us-2016-01-15");
        const auto step = [&](const QString& id, QVariantMap parameters, const QString& output) {
            parameters["OUTPUT"] = workspace_.path(output);
            return runAlgorithm(id, parameters).error;
        };
        const QString folder = realData("us-2016-01-15");
        QCOMPARE(step("importmonitors", {{"INPUT", QStringList{folder + "/daily_88101_20160115.zip"}}}, "us.csv"), "");
        const QStringList cmaq{folder + "/dailyavg.LST.Y_24.2016fh.v531.108US2.01.nc"};
        QCOMPARE(step("importgrid", {{"INPUT", cmaq}, {"NAME", "cmaq"}}, "cmaq.tif"), "");
        QCOMPARE(
            step("match", {{"INPUT", workspace_.path("us.csv")}, {"GRIDS", workspace_.path("cmaq.tif")}}, "us.gpkg"),
            "");
        const QString inGrid = workspace_.path("us.gpkg") + "|subset=cmaq IS NOT NULL";
        const QMap<QString, double> expected{{"vna", 4.457}, {"evna", 5.065}, {"avna", 4.733}};
        for (const QString& method : expected.keys()) {
            const QVariantMap parameters{
                {"INPUT", inGrid}, {"METHOD", method}, {"SOURCE_FIELDS", "cmaq"}, {"NAME", method}};
            QCOMPARE(step("fitvna", parameters, method + ".nc"), "");
        }
        const Outcome validation = workspace_.validate(expected.keys(), {{"FOLDS", 0}});
        VERIFY_SUCCEEDED(validation);
        for (const QString& method : expected.keys()) {
            QCOMPARE(scoreRow(validation, method)["n"].toInt(), 411);
            VERIFY_NEAR(scoreRow(validation, method)["rmse"].toDouble(), expected[method], 0.02 * expected[method]);
        }
    }

    void intervalsCoverHeldOutSoutheastSites() {
        REQUIRE_REAL_DATA("southeast");
        QVERIFY(workspace_.fit("fitvna", "southeast", {{"INPUT", realData("southeast/matchups.csv")}}).ok);
        const Outcome validation = workspace_.validate({"southeast"}, {});
        VERIFY_SUCCEEDED(validation);
        VERIFY_BETWEEN(validation.results["COVERAGE"].toDouble(), 0.92, 0.97);
    }
};

AEROFUSE_TEST(VnaTest)
#include "vna_test.moc"
