#include "harness.h"
#include "suite.h"

#include <ogr_geometry.h>
#include <ogr_spatialref.h>

#include <QDate>
#include <QSet>
#include <QTemporaryDir>

#include <algorithm>

using namespace aerofuse;

class SimulateTest : public QObject {
    Q_OBJECT
    test::RasterContent raster(const QString& name) const {
        return test::readRaster(outcome_.results["OUTPUT_" + name].toString());
    }

    QTemporaryDir folder_;
    test::Outcome outcome_;

private slots:
    void initTestCase() {
        outcome_ = test::runAlgorithm(
            "simulate", {{"SITES", 25}, {"DAYS", 31}, {"COLUMNS", 40}, {"ROWS", 20}, {"OUTPUT", folder_.path()}});
        VERIFY_SUCCEEDED(outcome_);
    }

    void stacksAreDatedNamedAndAligned() {
        const auto truth = raster("TRUTH");
        QCOMPARE(truth.crs, "EPSG:5070");
        QCOMPARE(QSize(truth.columns, truth.rows), QSize(40, 20));
        QCOMPARE(truth.descriptions.size(), 31);
        QCOMPARE(truth.descriptions.last(), "2020-07-01");
        QVERIFY((truth.geotransform == std::array<double, 6>{-80'000, 4000, 0, 1'840'000, 0, -4000}));

        const auto cmaq = raster("CMAQ");
        QCOMPARE(QSize(cmaq.columns, cmaq.rows), QSize(14, 7)); // Rounded up, to cover the truth.
        QVERIFY((cmaq.geotransform == std::array<double, 6>{-80'000, 12'000, 0, 1'840'000, 0, -12'000}));
        QCOMPARE(cmaq.descriptions, truth.descriptions);
        QCOMPARE(cmaq.metadata["VARIABLE"].toString(), "cmaq");
        QCOMPARE(cmaq.metadata["UNIT"].toString(), "µg/m³");
        QCOMPARE(raster("ELEVATION").descriptions, QStringList{""});
    }

    void onlyAodHasGaps() {
        for (const QString name : {"TRUTH", "CMAQ", "AOD", "ELEVATION", "POPULATION"}) {
            bool gaps = false;
            for (const auto& band : raster(name).bands)
                gaps = gaps || std::any_of(band.begin(), band.end(), [](double cell) { return std::isnan(cell); });
            QVERIFY2(gaps == (name == "AOD"), qPrintable(name));
        }
    }

    void monitorsReadTheTruthAtTheirPlaceAndDate() {
        const auto truth = raster("TRUTH");
        OGRSpatialReference lonLat;
        OGRSpatialReference albers;
        lonLat.SetFromUserInput("OGC:CRS84");
        albers.SetFromUserInput("EPSG:5070");
        const std::unique_ptr<OGRCoordinateTransformation> toGrid(OGRCreateCoordinateTransformation(&lonLat, &albers));

        const test::Rows rows = outcome_.rows("OUTPUT_MONITORS");
        QSet<QString> sites;
        double squares = 0;
        for (const QVariantMap& row : rows) {
            double x = row["$x"].toDouble();
            double y = row["$y"].toDouble();
            QVERIFY(toGrid->Transform(1, &x, &y));
            const double level =
                truth.at(truth.descriptions.indexOf(row["date"].toDate().toString(Qt::ISODate)),
                         static_cast<int>((x + 80'000) / 4000), static_cast<int>((1'840'000 - y) / 4000));
            squares += std::pow((row["value"].toDouble() - level) / std::hypot(0.7, 0.07 * level), 2);
            sites.insert(row["site"].toString());
        }
        QCOMPARE(sites.size(), 25);
        // 17 sites on 31 days and 8 on 11, less about 3%.
        VERIFY_BETWEEN(rows.size(), 580, 614);
        VERIFY_NEAR(squares / rows.size(), 1, 0.2);
    }

    void zonesTileTheGrid() {
        const test::Rows zones = outcome_.rows("OUTPUT_ZONES");
        QCOMPARE(zones.size(), 12);
        double area = 0;
        for (const QVariantMap& zone : zones) {
            OGRGeometry* parsed = nullptr;
            OGRGeometryFactory::createFromWkt(qPrintable(zone["$wkt"].toString()), nullptr, &parsed);
            const OGRGeometryUniquePtr polygon(parsed);
            QVERIFY(polygon->IsValid());
            area += polygon->toPolygon()->get_Area();
        }
        VERIFY_NEAR(area, 160e3 * 80e3, 1);
    }

    void smallestSizesWorkInATemporaryFolder() {
        const auto outcome = test::runAlgorithm(
            "simulate", {{"SITES", 1}, {"DAYS", 1}, {"COLUMNS", 1}, {"ROWS", 1}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
        VERIFY_SUCCEEDED(outcome);
        QVERIFY(QFileInfo(outcome.results["OUTPUT"].toString()).isAbsolute());
        QCOMPARE(outcome.rows("OUTPUT_MONITORS").size(), 1);
    }

    void cancelKeepsTheEarlierFiles() {
        const QByteArray earlier = test::readBytes(folder_.filePath("truth.tif"));
        QVERIFY(!test::runAlgorithm("simulate", {{"OUTPUT", folder_.path()}}, 30).ok);
        QVERIFY(test::readBytes(folder_.filePath("truth.tif")) == earlier);
        QCOMPARE(test::folderEntries(folder_.path()).size(), 7);
    }
};

AEROFUSE_TEST(SimulateTest)
#include "simulate_test.moc"
