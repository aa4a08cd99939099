#include "harness.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QDate>
#include <QTemporaryDir>

using namespace aerofuse::test;

class BrokenGridsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QString path(const QString& name) const { return folder_.filePath(name); }

    static bool isEmptyBand(const RasterContent& map, int band) { return std::isnan(map.at(band, 0, 0)); }

private slots:
    /// Twelve days of June 2020 with nine monitors. The source is all zero on the 4th, and has no band for the 8th.
    void initTestCase() {
        RasterFixture source;
        source.bands.clear();
        QString table = "site,date,lon,lat,value\n";
        for (int day = 1; day <= 12; ++day) {
            const QString date = QDate(2020, 6, day).toString(Qt::ISODate);
            std::vector<double> cells;
            for (int cell = 0; cell < 9; ++cell) {
                const int row = cell / 3;
                cells.push_back(day == 4 ? 0 : 8 + (5 * cell + day) % 7 + 0.01 * day);
                table += QString("s%1,%2,%3,%4,%5\n")
                             .arg(cell)
                             .arg(date)
                             .arg(10.5 + cell % 3)
                             .arg(52.5 - row)
                             .arg(9 + (5 * cell + day) % 7 + 0.1 * (cell * day % 5));
            }
            if (day != 8) {
                source.bands.push_back(cells);
                source.descriptions << date;
            }
        }
        source.write(path("cmaq.tif"));
        writeText(path("monitors.csv"), table.toUtf8());
        writeText(path("mistyped.csv"), table.replace("s2,2020-06-03", "s2,1920-06-03").toUtf8());
    }

    void matchNamesBothDaysAndLeavesThemEmpty() {
        const Outcome outcome = runAlgorithm(
            "match", {{"INPUT", path("monitors.csv")}, {"GRIDS", path("cmaq.tif")}, {"OUTPUT", path("matchups.gpkg")}});
        VERIFY_SUCCEEDED(outcome);
        VERIFY_MENTIONS(outcome.warnings, "'cmaq' is 0 in every cell on 2020-06-04");
        VERIFY_MENTIONS(outcome.warnings, "'cmaq' has no band for 1 of the table's 12 days: 2020-06-08");
        for (const QVariantMap& row : outcome.rows("OUTPUT"))
            QCOMPARE(row["cmaq"].isNull(), row["date"].toDate().day() == 4 || row["date"].toDate().day() == 8);
    }

    void everyPredictionTakesThemAsGaps() {
        const Outcome fused = runAlgorithm("fuse", {{"INPUT", path("monitors.csv")},
                                                    {"SOURCES", path("cmaq.tif")},
                                                    {"METHOD", "downscaler"},
                                                    {"FOLDS", 2},
                                                    {"CHAINS", 1},
                                                    {"WARMUP", 20},
                                                    {"DRAWS", 20},
                                                    {"OUTPUT", path("mean.tif")},
                                                    {"OUTPUT_MODEL", path("model.nc")}});
        VERIFY_SUCCEEDED(fused);
        VERIFY_MENTIONS(fused.warnings, "is 0 in every cell on 2020-06-04");
        const RasterContent whole = readRaster(path("mean.tif"));
        QCOMPARE(whole.descriptions.size(), 12);
        for (int band = 0; band < 12; ++band)
            QCOMPARE(isEmptyBand(whole, band), band == 3 || band == 7);

        const auto predicted = [&](const QString& id, QVariantMap parameters) {
            parameters.insert({{"MODEL", path("model.nc")}, {"GRIDS", path("cmaq.tif")}});
            return runAlgorithm(id, parameters).warnings;
        };
        const QString named = "is 0 in every cell on 2020-06-04";
        VERIFY_MENTIONS(predicted("predictgrid", {{"TILE", "0,0,1,1"}, {"BANDS", "3,2"}, {"OUTPUT", path("part.tif")}}),
                        named);
        const RasterContent part = readRaster(path("part.tif"));
        QVERIFY(isEmptyBand(part, 0) && part.at(1, 0, 0) == whole.at(4, 0, 0));
        VERIFY_MENTIONS(predicted("predictperiod", {{"OUTPUT", path("period.tif")}}), named);
        const QString homes = writeText(path("homes.csv"), "id,lon,lat\na,11.2,51.2\n");
        VERIFY_MENTIONS(predicted("predictpoints", {{"INPUT", homes}, {"OUTPUT", path("days.csv")}}), named);
        VERIFY_MENTIONS(
            predicted("predictpoints", {{"INPUT", homes}, {"ID_FIELD", "id"}, {"OUTPUT", path("cohort.csv")}}), named);
    }

    void aMistypedYearIsNamedByEveryFit() {
        const QString row = "'s2' on 1920-06-03. If the year is mistyped, correct it";
        for (const char* id : {"fitauto", "fitvna", "fitkriging"})
            VERIFY_MENTIONS(runAlgorithm(id, {{"INPUT", path("mistyped.csv")}, {"OUTPUT", path("no.nc")}}).error, row);
        const Outcome fused = runAlgorithm("fuse", {{"INPUT", path("mistyped.csv")},
                                                    {"SOURCES", path("cmaq.tif")},
                                                    {"METHOD", "vna"},
                                                    {"OUTPUT", path("vna.tif")}});
        VERIFY_SUCCEEDED(fused);
        VERIFY_MENTIONS(fused.warnings, row);
    }
};

AEROFUSE_TEST(BrokenGridsTest)
#include "broken_grids_test.moc"
