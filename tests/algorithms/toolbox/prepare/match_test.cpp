#include "harness.h"
#include "suite.h"

#include <QDate>
#include <QTemporaryDir>

using namespace aerofuse::test;

class MatchTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// Two by two cells of one degree, from 10°E 50°N, for all days. The north-eastern one is missing.
    QString grid(const QString& name) const {
        writeText(folder_.filePath(name + ".prj"),
                  "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298.257223563]],"
                  "PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]]");
        return writeText(
            folder_.filePath(name + ".asc"),
            "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 1\nNODATA_value -1\n1.5 -1\n3.5 4.5\n");
    }

    Outcome match(const QByteArray& table, const QStringList& grids) const {
        return runAlgorithm("match", {{"INPUT", writeText(folder_.filePath("in.csv"), table)},
                                      {"GRIDS", grids},
                                      {"OUTPUT", "TEMPORARY_OUTPUT"}});
    }

private slots:
    void reproducesTheSoutheastMatchups() {
        REQUIRE_REAL_DATA("southeast");
        const QStringList names{"cmaq",   "aod",     "temperature",     "wind",       "elevation",
                                "forest", "highway", "limited_highway", "local_road", "point_source"};
        QStringList grids;
        for (const QString& name : names)
            grids.append(realData("southeast/grids/" + name + ".tif"));
        const Outcome outcome = runAlgorithm("match", {{"INPUT", realData("southeast/monitors_2004-06.csv")},
                                                       {"GRIDS", grids},
                                                       {"OUTPUT", folder_.filePath("matchups.gpkg")}});
        VERIFY_SUCCEEDED(outcome);
        QCOMPARE(outcome.warnings, QString());
        QMap<QString, QVariantMap> expected;
        for (const QVariantMap& row : readRows(realData("southeast/matchups.csv")))
            expected[row["site"].toString() + row["date"].toString()] = row;
        const Rows rows = outcome.rows("OUTPUT");
        QCOMPARE(rows.size(), 317U);
        for (const QVariantMap& row : rows) {
            const QVariantMap known = expected.take(row["site"].toString() + row["date"].toString());
            QCOMPARE(row["value"].toDouble(), known["pm25"].toDouble());
            QCOMPARE(row["$x"].toDouble(), known["lon"].toDouble());
            for (const QString& name : names) {
                QCOMPARE(row[name].isNull(), known[name].toString().isEmpty());
                VERIFY_NEAR(row[name].toDouble(), known[name].toDouble(), 1e-6 * std::abs(known[name].toDouble()));
            }
        }
    }

    void keepsEveryRowAndItsTypes() {
        const Outcome outcome = match("site,date,lon,lat,value,fold,kind\n007,2020-01-01,10.5,51.5,1,3,urban\n"
                                      "007,2020-01-01,10.5,51.5,,3,urban\nb,2020-01-02,11.5,51.5,2,4,\n"
                                      "c,2020-01-02,13,51.5,2,4,rural\n",
                                      {grid("height")});
        VERIFY_SUCCEEDED(outcome);
        const Rows rows = outcome.rows("OUTPUT");
        QCOMPARE(rows.size(), 4U);
        QCOMPARE(rows[0]["site"].toString(), QString("007"));
        QCOMPARE(rows[0]["date"].userType(), int(QMetaType::QDate));
        QCOMPARE(rows[0]["fold"].userType(), int(QMetaType::LongLong));
        QCOMPARE(rows[1]["height"].toDouble(), 1.5);
        QVERIFY(rows[1]["value"].isNull() && rows[2]["kind"].isNull());
        QVERIFY(rows[2]["height"].isNull() && rows[3]["height"].isNull());
    }

    void replacesAFieldButNeverTheValue() {
        const Outcome outcome =
            match("date,lon,lat,value,HEIGHT\n2020-01-01,11.5,50.5,7,low\n", {grid("height"), grid("value")});
        VERIFY_SUCCEEDED(outcome);
        VERIFY_MENTIONS(outcome.warnings, "The grid 'height' replaces the table's field 'HEIGHT'");
        const QVariantMap row = outcome.rows("OUTPUT").at(0);
        QCOMPARE(row["height"].toDouble(), 4.5);
        QCOMPARE(row["value"].toDouble(), 7.0);
        QCOMPARE(row["value_2"].toDouble(), 4.5);
    }

    void saysWhenSwappedSitesWouldFit() {
        VERIFY_MENTIONS(match("date,lon,lat,value\n2020-01-01,50.5,11.5,7\n", {grid("height")}).error, "look swapped");
        const Outcome elsewhere = match("date,lon,lat,value\n2020-01-01,20,20,7\n", {grid("height")});
        VERIFY_MENTIONS(elsewhere.error, "No site lies in the area");
        QVERIFY(!elsewhere.error.contains("swapped"));
    }
};

AEROFUSE_TEST(MatchTest)
#include "match_test.moc"
