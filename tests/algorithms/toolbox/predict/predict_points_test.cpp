#include "core/families/downscaler/downscaler.h"
#include "core/fusion/model_storage.h"
#include "core/io/model_file/model_file.h"
#include "harness.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QDate>
#include <QRandomGenerator>
#include <QTemporaryDir>

using namespace aerofuse;
using namespace aerofuse::test;

/// The model is fitted to value = 2 + 3·cmaq plus a little noise, on 1 to 20 January 2020.
class PredictPointsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QString model_;
    QString grid_;

    Outcome predict(const QByteArray& table, QVariantMap more = {}) const {
        more["MODEL"] = model_;
        more["INPUT"] = writeText(folder_.filePath("points.csv"), table);
        more["OUTPUT"] = "TEMPORARY_OUTPUT";
        return runAlgorithm("predictpoints", more);
    }

    static QString daysOf(const Outcome& outcome) {
        QStringList days;
        for (const QVariantMap& row : outcome.ok ? outcome.rows("OUTPUT") : Rows())
            days.append(row["site"].toString() + QString::number(row["date"].toDate().day()));
        return outcome.error + days.join(' ');
    }

private slots:
    void initTestCase() {
        startQgis();
        auto table = std::make_shared<Table>();
        Column cmaq{"cmaq", {}, true, {}, {}};
        QRandomGenerator random(1);
        for (int site = 0; site < 12; ++site) {
            table->sites.push_back({std::to_string(site), {10 + random.bounded(3.0), 50 + random.bounded(3.0)}});
            for (int day = 0; day < 20; ++day) {
                table->site.push_back(site);
                table->day.push_back(*parseIsoDate("2020-01-01") + day);
                cmaq.numbers.push_back(random.bounded(10.0));
                table->value.push_back(2 + 3 * cmaq.numbers.back() + random.bounded(1.0) - 0.5);
            }
        }
        table->columns.push_back(cmaq);
        DownscalerOptions options;
        options.terms.sources = {"cmaq"};
        model_ = folder_.filePath("model.nc");
        writeTreeFile(storeModel(*downscalerRecipe(options)->fit(table, FitPurpose::direct, Task())), model_);

        RasterFixture grid;
        grid.bands = {{1, 2, 3, 4, 5, 6, 7, 8, 9}, {9, 8, 7, 6, 5, 4, 3, 2, 1}, std::vector<double>(9, 5)};
        grid.descriptions = QStringList{"2020-01-19", "2020-01-20", "2020-01-21"};
        grid_ = grid.write(folder_.filePath("cmaq.tif"));
    }

    void predictsDatedRowsFromTheirOwnColumns() {
        const Outcome outcome = predict("site,date,lon,lat,cmaq,value\n007,2020-01-19,10.5,52.5,6,high\n"
                                        "007,2020-01-19,10.5,52.5,2,\nb,2020-01-20,11,51,NA,\n",
                                        {{"GRIDS", grid_}, {"THRESHOLD", 14}});
        VERIFY_SUCCEEDED(outcome);
        const Rows rows = outcome.rows("OUTPUT");
        QCOMPARE(daysOf(outcome), QString("00719 00719 b20"));
        QCOMPARE(rows[0]["value"].toString(), QString("high"));
        VERIFY_NEAR(rows[0]["mean"].toDouble(), 20, 0.5);
        VERIFY_NEAR(rows[1]["mean"].toDouble(), 8, 0.5);
        VERIFY_NEAR((rows[0]["upper"].toDouble() - rows[0]["lower"].toDouble()) / rows[0]["sd"].toDouble(), 3.92, 0.05);
        VERIFY_BETWEEN(rows[0]["exceedance"].toDouble(), 0.99, 1);
        VERIFY_BETWEEN(rows[1]["exceedance"].toDouble(), 0, 0.01);
        for (const char* figure : {"mean", "sd", "lower", "upper", "exceedance"})
            QVERIFY(rows[2][figure].isNull());
        VERIFY_MENTIONS(outcome.warnings, "used instead of the grid");
    }

    void predictsUndatedRowsOnEveryDay() {
        const QByteArray homes = "site,lon,lat,born\na,10.5,52.5,1980-05-17\nb,20,20,1990-02-03\n";
        const Outcome outcome = predict(homes, {{"GRIDS", grid_}});
        QCOMPARE(daysOf(outcome), QString("a19 a20 b19 b20"));
        const Rows rows = outcome.rows("OUTPUT");
        VERIFY_NEAR(rows[0]["mean"].toDouble(), 2 + 3 * 1, 0.5);
        VERIFY_NEAR(rows[1]["mean"].toDouble(), 2 + 3 * 9, 0.5);
        QVERIFY(rows[2]["mean"].isNull() && !rows[0].contains("exceedance"));
        QCOMPARE(rows[3]["born"].toString(), QString("1990-02-03"));
        QCOMPARE(daysOf(predict(homes, {{"GRIDS", grid_}, {"START", "2020-01-20"}, {"END", "2020-01-22"}})),
                 QString("a20 a21 a22 b20 b21 b22"));
    }

    void filtersDatedRows() {
        const QByteArray table = "site,date,lon,lat,cmaq\na,2020-01-01,11,51,1\nb,2020-01-02,11,51,1\n";
        const Outcome outcome = predict(table, {{"START", "2020-01-02"}});
        QCOMPARE(daysOf(outcome), QString("b2"));
        VERIFY_MENTIONS(outcome.log, "Dropped 1 row outside START and END");
        VERIFY_MENTIONS(predict(table, {{"START", "2020-01-03"}}).error, "No row lies between START and END");
    }

    void keepsFieldsThatClashWithItsOwn() {
        const Outcome outcome = predict("date,lon,lat,cmaq,Mean,mean_2\n2020-01-01,11,51,1,77,88\n");
        VERIFY_SUCCEEDED(outcome);
        const QVariantMap row = outcome.rows("OUTPUT").at(0);
        QCOMPARE(row.keys().join(' '), QString("$wkt $x $y Mean_3 cmaq date lat lon lower mean mean_2 sd upper"));
        QCOMPARE(row["Mean_3"].toInt(), 77);
        QCOMPARE(row["mean_2"].toInt(), 88);
    }

    void namesAPredictorThatItLacks() {
        VERIFY_MENTIONS(predict("lon,lat\n11,51\n").error, "'cmaq', but GRIDS holds none");
        VERIFY_MENTIONS(predict("lon,lat,cmaq\n11,51,high\n").error, "Row 2 has 'high' in the field 'cmaq'");
    }
};

AEROFUSE_TEST(PredictPointsTest)
#include "predict_points_test.moc"
