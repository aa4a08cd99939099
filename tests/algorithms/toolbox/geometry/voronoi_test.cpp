#include "core/covariates/population.h"
#include "core/io/raster/gdal_projection.h"
#include "core/io/raster/gdal_stack.h"
#include "core/stats/random.h"
#include "raster_fixture.h"
#include "shape_fixture.h"
#include "suite.h"

#include <qgsdistancearea.h>
#include <qgsgeometry.h>

using namespace aerofuse;
using namespace aerofuse::test;

namespace {

constexpr double earthKm2 = 510065621.7; // Of the WGS 84 ellipsoid.

Rows voronoiRows(const QString& sites, const QString& boundary, QVariantMap parameters = {}) {
    parameters.insert({{"INPUT", sites}, {"BOUNDARY", boundary}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
    const Outcome outcome = runAlgorithm("voronoi", parameters);
    if (!outcome.ok)
        throw std::runtime_error(outcome.error.toStdString());
    return outcome.rows("OUTPUT");
}

double totalOf(const Rows& rows, const QString& field) {
    double total = 0;
    for (const QVariantMap& row : rows)
        total += row[field].toDouble();
    return total;
}

/// "site:area:neighbours" for each row.
QString digestOf(const Rows& rows) {
    QStringList entries;
    for (const QVariantMap& row : rows)
        entries << row["site"].toString() + ':' + QString::number(row["area_km2"].toDouble(), 'g', 4) + ':' +
                       row["neighbours"].toString();
    return entries.join(' ');
}

QString lonLatBox(const QString& path, const Box& box) {
    const QString json = R"({"type": "Polygon", "coordinates": [[[%1,%2],[%3,%2],[%3,%4],[%1,%4],[%1,%2]]]})";
    return writeText(path, json.arg(box.west).arg(box.south).arg(box.east).arg(box.north).toUtf8());
}

/// Whole degrees, each with the same value.
QString evenRaster(const QString& path, const Box& box, double value) {
    RasterFixture fixture;
    fixture.columns = static_cast<int>(box.width());
    fixture.geotransform = {box.west, 1, 0, box.north, 0, -1};
    fixture.bands = {std::vector<double>(static_cast<std::size_t>(box.width() * box.height()), value)};
    return fixture.write(path);
}

} // namespace

class VoronoiTest : public QObject {
    Q_OBJECT

private slots:
    void squareOfFourInAnySystem_data() { addSceneRows(); }
    void squareOfFourInAnySystem() {
        QFETCH(QPointF, origin);
        QFETCH(QString, crs);
        const GroundScene scene(origin, crs);
        const Rows rows = voronoiRows(scene.sites({{-500, 500}, {500, 500}, {500, -500}, {-500, -500}}),
                                      scene.layer("boundary", {boxWkt(-1000, -1000, 1000, 1000)}),
                                      {{"POPULATION", scene.raster("people", [](double, double) { return 300; })},
                                       {"POPULATION_UNIT", "density"}});
        QCOMPARE(digestOf(rows), QString("A:1:B,D B:1:A,C C:1:B,D D:1:A,C"));
        for (const QVariantMap& row : rows) {
            VERIFY_NEAR(row["population"].toDouble(), 300, 0.3);
            VERIFY_NEAR(scene.localArea(row["$wkt"].toString()), 1e6, 1e3);
        }
    }

    void awkwardNetworks() {
        const GroundScene scene({10, 50}, "local");
        const QString boundary =
            scene.layer("boundary", {boxWkt(-3000, -1000, 1000, 1000), boxWkt(0, -1000, 3000, 1000)});
        const auto digest = [&](const std::vector<QPointF>& sites) {
            return digestOf(voronoiRows(scene.sites(sites), boundary));
        };
        QCOMPARE(digest({{500, 0}}), QString("A:12:"));
        QCOMPARE(digest({{0, 0}, {2000, 0}}), QString("A:8:B B:4:A"));
        QCOMPARE(digest({{0, 0}, {2000, 0}, {0, 0}}), QString("A+C:8:B B:4:A+C"));
        QCOMPARE(digest({{-2000, 0}, {0, 0}, {1000, 0}, {2000, 0}}), QString("A:4:B B:3:A,C C:2:B,D D:3:C"));
        QCOMPARE(digest({{0, 0}, {4000, 0}, {0, 9000}}), QString("A:10:B B:2:A"));
        QCOMPARE(voronoiRows(scene.sites({{0, 0}, {2000, 0}}), "").size(), 2U);
    }

    void cancelLeavesNoOutput() {
        const GroundScene scene;
        const QString sites = scene.sites({{0, 0}, {900, 0}, {0, 900}});
        const Outcome outcome = runAlgorithm("voronoi", {{"INPUT", sites}, {"OUTPUT", scene.path("out.gpkg")}}, 20);
        VERIFY_MENTIONS(outcome.error, "Cancelled");
        QCOMPARE(folderEntries(scene.path("")).filter("out"), QStringList());
    }

    void repairsTheBoundary() {
        const GroundScene scene({10, 50}, "local");
        const auto area = [&](const QString& wkt) {
            return totalOf(voronoiRows(scene.sites({{-500, 0}, {500, 0}}), scene.layer("odd", {wkt})), "area_km2");
        };
        VERIFY_NEAR(area("POLYGON((-1000 -1000,1000 1000,1000 -1000,-1000 1000,-1000 -1000))"), 2, 1e-3);
        VERIFY_NEAR(area("CURVEPOLYGON(CIRCULARSTRING(-1000 0,1000 0,-1000 0))"), M_PI, 1e-3);
        VERIFY_NEAR(area("MULTIPOLYGON Z(((0 0 5,1000 0 5,0 1000 9,0 0 5)),((0 0 1,-1000 0 1,0 -1000 1,0 0 1)))"), 1,
                    1e-3);
        VERIFY_MENTIONS(errorOf([&] { area("LINESTRING(0 0,9 9)"); }), "BOUNDARY has no polygon");
        const GroundScene lost({10, 50}, "");
        VERIFY_MENTIONS(errorOf([&] { voronoiRows(scene.sites(), lost.layer("b", {boxWkt(0, 0, 9, 9)})); }), "no CRS");
    }

    void dividesEachDayAmongItsSites() {
        const GroundScene scene;
        const QString table = writeText(scene.path("days.csv"), "site,date,lon,lat,value\nW,2020-01-01,9.99,50,1\n"
                                                                "E,2020-01-01,10.01,50,2\nW,2020-01-02,9.99,50,3\n"
                                                                "E,2020-01-02,10.01,50,\n");
        const Rows rows = voronoiRows(table, scene.layer("b", {boxWkt(-2000, 0, 2000, 1000)}), {{"PER_DAY", true}});
        QCOMPARE(digestOf(rows), QString("E:2:W W:2:E W:4:"));
        QCOMPARE(rows[2]["date"].toDate(), QDate(2020, 1, 2));
    }

    void sharesThePeopleOfPolygons() {
        const GroundScene scene;
        const QString sites = scene.sites({{-500, 0}, {500, 0}, {9000, 0}});
        const QString boundary = scene.layer("boundary", {boxWkt(-3000, 0, 9000, 1000)});
        QVariantMap people{
            {"POPULATION", scene.layer("tracts", {boxWkt(-3000, 0, 1000, 1000), boxWkt(1000, 0, 2000, 2000)})},
            {"POPULATION_FIELD", "amount"}};
        const Rows counts = voronoiRows(sites, boundary, people);
        VERIFY_NEAR(counts[0]["population"].toDouble(), 7.5, 0.005);
        VERIFY_NEAR(counts[1]["population"].toDouble(), 2.5 + 10, 0.005);
        QVERIFY(!counts[2]["population"].isValid());
        people["POPULATION_UNIT"] = "density";
        VERIFY_NEAR(totalOf(voronoiRows(sites, boundary, people), "population"), 4 * 10 + 20, 0.03);
    }

    void areasAreNearestOnTheGroundAndAddUp_data() {
        QTest::addColumn<QRectF>("area");
        QTest::addColumn<int>("sites");
        QTest::addColumn<double>("km2");
        // The quadrangles' areas are from PROJ's cylindrical equal-area projection.
        QTest::newRow("continent") << QRectF(-130, 20, 70, 55) << 150 << 30991871.8;
        QTest::newRow("pacific") << QRectF(150, -30, 70, 60) << 20 << 49423216.1;
        QTest::newRow("globe") << QRectF(-180, -90, 360, 180) << 30 << earthKm2;
        QTest::newRow("globe of two") << QRectF(-180, -90, 360, 180) << 2 << earthKm2;
    }
    void areasAreNearestOnTheGroundAndAddUp() {
        QFETCH(QRectF, area);
        QFETCH(int, sites);
        QFETCH(double, km2);
        const GroundScene scene;
        Random random(3);
        const auto anywhere = [&] {
            return QgsPointXY(std::remainder(random.uniform(area.left(), area.right()), 360),
                              random.uniform(area.top(), area.bottom()));
        };
        std::vector<QgsPointXY> places;
        QString table = "site,lon,lat\n";
        for (int site = 0; site < sites; ++site) {
            places.push_back(anywhere());
            table += QString("s%1,%2\n").arg(site).arg(places.back().toString(9));
        }
        const Box box{area.left(), area.top(), area.right(), area.bottom()};
        const Rows rows =
            voronoiRows(writeText(scene.path("sites.csv"), table.toUtf8()), lonLatBox(scene.path("box.geojson"), box),
                        {{"POPULATION", evenRaster(scene.path("people.tif"), {-180, -90, 180, 90}, 5)}});
        VERIFY_NEAR(totalOf(rows, "area_km2"), km2, 1e-5 * km2);
        VERIFY_NEAR(totalOf(rows, "population") / (5 * box.width() * box.height()), 1, 1e-5);

        QMap<QString, QgsGeometry> outlines;
        for (const QVariantMap& row : rows) {
            outlines[row["site"].toString()] = QgsGeometry::fromWkt(row["$wkt"].toString());
            QVERIFY(outlines[row["site"].toString()].isGeosValid());
        }
        QgsDistanceArea geodesic;
        geodesic.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:4326"), {});
        geodesic.setEllipsoid("WGS84");
        for (int probe = 0; probe < 100; ++probe) {
            const QgsPointXY point = anywhere();
            const auto nearest = std::min_element(places.begin(), places.end(), [&](const auto& a, const auto& b) {
                return geodesic.measureLine(a, point) < geodesic.measureLine(b, point);
            });
            QVERIFY(outlines[QString("s%1").arg(nearest - places.begin())].contains(&point));
        }
    }

    void readsANativePopulationFile() {
        REQUIRE_REAL_DATA("us-2016-01-15");
        const GroundScene scene({-97, 40});
        const Rows rows = voronoiRows(
            scene.sites({{-9e5, 0}, {9e5, 0}, {0, 9e5}}), lonLatBox(scene.path("world.geojson"), {-180, -90, 180, 90}),
            {{"POPULATION", realData("us-2016-01-15/gpw_v4_une_atotpopbt_densy_108US2.IOAPI.nc")}});
        // Read as counts, the areas share the sum of its 44 × 27 cells, whose mean is 27.752.
        VERIFY_NEAR(totalOf(rows, "population") / (44 * 27), 27.752, 0.003);
    }

    void countsPeopleInCellsByOverlap() {
        startQgis();
        const QTemporaryDir folder;
        const Task task;
        // Half a degree off the source's cells, and reaching past its east side.
        const Lattice cells{projectionFrom("EPSG:4326"), {11.5, 1, 0, 53, 0, -1}, 3, 1};
        const std::vector<double> ofRaster =
            rasterPopulation(openBand({RasterFixture().write(folder.filePath("p.tif")).toStdString()}, 1),
                             PopulationUnit::count)
                ->inCells(cells, {0, 0, 3, 1}, task);
        const auto tract = [](int feature, double west) {
            return ShapePart{feature, {{{west, 52}, {west + 1, 52}, {west + 1, 53}, {west, 53}, {west, 52}}}};
        };
        const std::vector<double> ofPolygons =
            polygonPopulation({ShapeKind::polygon, {tract(0, 11), tract(1, 12)}, {2, 3}}, PopulationUnit::count, task)
                ->inCells(cells, {0, 0, 3, 1}, task);
        const std::vector<double> expected{2.5, 1.5, 0};
        for (std::size_t cell = 0; cell < expected.size(); ++cell) {
            VERIFY_NEAR(ofRaster[cell], expected[cell], 1e-9);
            VERIFY_NEAR(ofPolygons[cell], expected[cell], 1e-3);
        }
    }
};

AEROFUSE_TEST(VoronoiTest)
#include "voronoi_test.moc"
