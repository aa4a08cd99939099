#include "fit_fixture.h"
#include "raster_fixture.h"
#include "shape_fixture.h"
#include "suite.h"

#include <QDate>

using namespace aerofuse::test;

namespace {

constexpr double kilometreDisc = M_PI * 1e6;

/// With RADII=1000, NAME=x and a site at the origin, unless `parameters` say otherwise.
Outcome runCovariates(const GroundScene& scene, const QString& features, const QString& statistic,
                      const QVariantMap& parameters = {}) {
    QVariantMap all{{"FEATURES", features}, {"STATISTIC", statistic},       {"RADII", "1000"},
                    {"NAME", "x"},          {"OUTPUT", "TEMPORARY_OUTPUT"}, {"INPUT", scene.path("sites.gpkg")}};
    if (!QFile::exists(scene.path("sites.gpkg")))
        scene.sites();
    all.insert(parameters);
    return runAlgorithm("buffercovariates", all);
}

/// NaN for NULL.
double covariateOf(const GroundScene& scene, const QString& features, const QString& statistic,
                   const QVariantMap& parameters = {}) {
    const Outcome outcome = runCovariates(scene, features, statistic, parameters);
    if (!outcome.ok)
        throw std::runtime_error(outcome.error.toStdString());
    const QString suffix = statistic == "nearest" ? "nearest" : parameters.value("RADII", "1000").toString();
    const QVariant entry = outcome.rows("OUTPUT").at(0).value("x_" + suffix);
    return entry.isValid() ? entry.toDouble() : NAN;
}

} // namespace

/// To a tenth of a percent.
#define VERIFY_CLOSE(actual, expected) VERIFY_NEAR(actual, expected, 1e-3 * (expected))

class BuffersTest : public QObject {
    Q_OBJECT

private slots:
    void knownShapesInAnySystem_data() { addSceneRows(); }
    void knownShapesInAnySystem() {
        QFETCH(QPointF, origin);
        QFETCH(QString, crs);
        const GroundScene scene(origin, crs);
        const QString road = scene.layer("road", {"LINESTRING(-3000 600,3000 600)"});
        VERIFY_CLOSE(covariateOf(scene, road, "length"), 1600);
        VERIFY_CLOSE(covariateOf(scene, road, "nearest"), 600);
        VERIFY_CLOSE(covariateOf(scene, scene.layer("half", {boxWkt(-2000, 0, 2000, 2000)}), "area"),
                     kilometreDisc / 2);
        const QString cover = scene.raster("cover", [](double east, double) { return east > 0 ? 7 : 3; });
        VERIFY_CLOSE(covariateOf(scene, cover, "area", {{"CLASSES", "7"}}), kilometreDisc / 2);

        const Outcome rings = runAlgorithm("buffers", {{"INPUT", scene.path("sites.gpkg")},
                                                       {"RADII", "1000,500"},
                                                       {"RINGS", true},
                                                       {"OUTPUT", "TEMPORARY_OUTPUT"}});
        VERIFY_SUCCEEDED(rings);
        VERIFY_CLOSE(scene.localArea(rings.rows("OUTPUT").at(0)["$wkt"].toString()), kilometreDisc / 4);
        VERIFY_CLOSE(scene.localArea(rings.rows("OUTPUT").at(1)["$wkt"].toString()), 3 * kilometreDisc / 4);
    }

    void drawsEachSiteOnceEvenOverAPole() {
        const GroundScene scene({20, 89.5});
        const QString table = writeText(scene.path("in.csv"), "site,date,lon,lat,value\nP,2020-01-01,20,89.5,1\n"
                                                              "P,2020-01-02,20,89.5,2\n");
        const Outcome outcome =
            runAlgorithm("buffers", {{"INPUT", table}, {"RADII", 200000}, {"OUTPUT", scene.path("discs.gpkg")}});
        VERIFY_SUCCEEDED(outcome);
        const Rows rows = outcome.rows("OUTPUT");
        QCOMPARE(rows.size(), 1U);
        QCOMPARE(rows[0]["site"].toString(), QString("P"));
        QCOMPARE(rows[0]["radius"].toDouble(), 200000.0);
        VERIFY_CLOSE(scene.localArea(rows[0]["$wkt"].toString()), 200 * 200 * kilometreDisc);
    }

    void statisticsOfVectors() {
        const GroundScene scene;
        const QString points = scene.layer("points", {"MULTIPOINT(0 300,990 0,1010 0)", "MULTIPOINT(-500 0)"});
        QCOMPARE(covariateOf(scene, points, "count"), 3.0);
        VERIFY_CLOSE(covariateOf(scene, points, "sum", {{"FIELD", "amount"}}), 10 * 2 / 3.0 + 20);
        VERIFY_CLOSE(covariateOf(scene, points, "nearest", {{"EXPRESSION", "kind = 'b'"}}), 500);
        QVERIFY(std::isnan(covariateOf(scene, points, "mean", {{"FIELD", "amount"}, {"RADII", "100"}})));

        const QString lines = scene.layer("lines", {"LINESTRING(0 0,4000 0)", "LINESTRING(0 100,0 600)"});
        QCOMPARE(covariateOf(scene, lines, "count"), 2.0);
        VERIFY_CLOSE(covariateOf(scene, lines, "sum", {{"FIELD", "amount"}}), 10 / 4.0 + 20);
        VERIFY_CLOSE(covariateOf(scene, lines, "mean", {{"FIELD", "amount"}}), (10 * 1000 + 20 * 500) / 1500.0);
        QCOMPARE(covariateOf(scene, lines, "length", {{"EXPRESSION", "amount > 99"}}), 0.0);

        // The second lies on the first, and the site in the hole of the third.
        const QString areas = scene.layer("areas", {boxWkt(0, -2000, 2000, 2000), boxWkt(100, 100, 300, 300),
                                                    "POLYGON((-9000 -9000,9000 -9000,9000 9000,-9000 9000,-9000 -9000),"
                                                    "(-1500 -1500,1500 -1500,1500 1500,-1500 1500,-1500 -1500))"});
        VERIFY_CLOSE(covariateOf(scene, areas, "fraction"), 0.5);
        QCOMPARE(covariateOf(scene, areas, "count"), 2.0);
        VERIFY_CLOSE(covariateOf(scene, areas, "sum", {{"FIELD", "amount"}}), 10 * kilometreDisc / 2 / 8e6 + 20);
        VERIFY_CLOSE(covariateOf(scene, areas, "nearest", {{"EXPRESSION", "kind = 'c'"}}), 1500);
        QCOMPARE(covariateOf(scene, scene.layer("under", {boxWkt(-500, -500, 500, 500)}), "nearest"), 0.0);

        const QString table = writeText(scene.path("plants.csv"), "lon,lat,tons\n10,50.001,5\n10,50.002,7\n10,51,9\n");
        QCOMPARE(covariateOf(scene, table, "sum", {{"FIELD", "tons"}, {"EXPRESSION", "tons > 5"}}), 7.0);
    }

    void measuresLargeDiscsOnLargePolygons() {
        const GroundScene scene({-100, 0});
        const QString north = writeText(scene.path("north.geojson"), R"({"type": "Polygon", "coordinates":
            [[[-180, 0], [180, 0], [180, 90], [-180, 90], [-180, 0]]]})");
        VERIFY_CLOSE(covariateOf(scene, north, "area", {{"RADII", "300000"}}), 300 * 300 * kilometreDisc / 2);
        VERIFY_CLOSE(covariateOf(scene, north, "fraction", {{"RADII", "25"}}), 0.5);
    }

    void statisticsOfRasters() {
        const GroundScene scene({10, 50}, "local");
        // Missing in the south, 2 in the north-west and 6 in the north-east, but 9 from 500 m east.
        const QString cover = scene.raster("cover", [](double east, double north) {
            return north < 0 ? NAN : east < 0 ? 2 : east < 20 ? 6 : 9;
        });
        const QVariantMap small{{"RADII", "10"}};
        const double quarter = M_PI * 100 / 4 / 625;
        VERIFY_CLOSE(covariateOf(scene, cover, "sum", small), quarter * (2 + 6));
        VERIFY_CLOSE(covariateOf(scene, cover, "count", small), 2 * quarter);
        VERIFY_CLOSE(covariateOf(scene, cover, "mean", small), 4);
        VERIFY_CLOSE(covariateOf(scene, cover, "fraction", {{"CLASSES", "1,5-9"}}), 0.5);
        VERIFY_CLOSE(covariateOf(scene, cover, "nearest", {{"CLASSES", "9"}}), 500);
        VERIFY_MENTIONS(runCovariates(scene, cover, "mean").warnings, "without a value");

        scene.sites({{0, 50000}});
        QVERIFY(std::isnan(covariateOf(scene, cover, "sum")));
        VERIFY_MENTIONS(runCovariates(scene, cover, "sum").warnings, "NULL at 1 site");
    }

    void oddGeometries_data() {
        QTest::addColumn<QStringList>("wkts");
        QTest::addColumn<QString>("statistic");
        QTest::addColumn<double>("expected");
        QTest::newRow("bow tie") << QStringList{"POLYGON((-100 -100,100 100,100 -100,-100 100,-100 -100))"} << "area"
                                 << 20000.0;
        QTest::newRow("empty") << QStringList{"LINESTRING(0 0,0 300)", "LINESTRING EMPTY"} << "length" << 300.0;
        QTest::newRow("collapsed") << QStringList{boxWkt(0, 0, 100, 100), "POLYGON((0 0,0 0,0 0,0 0))"} << "area"
                                   << 1e4;
        QTest::newRow("multipart") << QStringList{"MULTILINESTRING((0 0,0 300),(100 0,300 0))"} << "length" << 500.0;
        QTest::newRow("arc") << QStringList{"CIRCULARSTRING(-500 0,0 500,500 0)"} << "length" << M_PI * 500;
        QTest::newRow("circle") << QStringList{"CURVEPOLYGON(CIRCULARSTRING(-500 0,500 0,-500 0))"} << "fraction"
                                << 0.25;
        QTest::newRow("3-D") << QStringList{"LINESTRING Z(0 0 0,0 300 400)"} << "length" << 300.0;
        QTest::newRow("mixed") << QStringList{"GEOMETRYCOLLECTION(POINT(0 0),LINESTRING(0 0,0 300))"} << "length"
                               << 300.0;
    }
    void oddGeometries() {
        QFETCH(QStringList, wkts);
        QFETCH(QString, statistic);
        QFETCH(double, expected);
        const GroundScene scene({10, 50}, "local");
        VERIFY_CLOSE(covariateOf(scene, scene.layer("odd", wkts), statistic), expected);
    }

    void gridsEqualSitesAtCellCentres_data() {
        QTest::addColumn<QString>("features");
        QTest::addColumn<QString>("statistic");
        QTest::addColumn<double>("total"); // Of radius 0 over the grid.
        QTest::newRow("length") << "lines.gpkg"
                                << "length" << 900 * M_SQRT2 + 800;
        QTest::newRow("nearest") << "lines.gpkg"
                                 << "nearest" << 0.0;
        QTest::newRow("area") << "areas.gpkg"
                              << "area" << 700 * 450.0;
        QTest::newRow("count") << "points.gpkg"
                               << "count" << 3.0;
        QTest::newRow("raster") << "ramp.tif"
                                << "sum" << 48 * 48 * 100.0;
    }
    void gridsEqualSitesAtCellCentres() {
        QFETCH(QString, features);
        QFETCH(QString, statistic);
        QFETCH(double, total);
        const GroundScene scene({10, 70}, "local");
        // The second line, and two of the points, lie on the borders of cells.
        scene.layer("lines", {"LINESTRING(-450 -400,450 500)", "LINESTRING(200 -400,200 400)"});
        scene.layer("areas", {boxWkt(-350, -100, 350, 350)});
        scene.layer("points", {"POINT(200 200)", "POINT(-200 0)", "POINT(390 -410)"});
        scene.raster("ramp", [](double east, double north) { return 100 + east + 0.5 * north; });
        std::vector<QPointF> centres;
        for (const double north : {400, 0, -400})
            centres.insert(centres.end(), {{-400, north}, {0, north}, {400, north}});
        scene.sites(centres);
        const Outcome outcome = runCovariates(scene, scene.path(features), statistic,
                                              {{"RADII", "0,300"},
                                               {"CRS", "PROJ:" + scene.localCrs()},
                                               {"EXTENT", "-600,600,-600,600"},
                                               {"CELL_SIZE", 400},
                                               {"OUTPUT_GRIDS", scene.path("grids")}});
        VERIFY_SUCCEEDED(outcome);
        const Rows rows = outcome.rows("OUTPUT");
        const QStringList names = statistic == "nearest" ? QStringList{"x_nearest"} : QStringList{"x_0", "x_300"};
        QCOMPARE(outcome.results["OUTPUT_LAYERS"].toStringList().size(), names.size());
        double sum = 0;
        for (const QString& name : names) {
            const RasterContent grid = readRaster(scene.path("grids/" + name + ".tif"));
            QCOMPARE(grid.metadata["VARIABLE"].toString(), name);
            for (std::size_t cell = 0; cell < centres.size(); ++cell) {
                VERIFY_NEAR(grid.bands[0].at(cell), rows[cell][name].toDouble(), 1e-5 * grid.bands[0][cell] + 1e-6);
                sum += name == "x_0" ? grid.bands[0][cell] : 0;
            }
        }
        VERIFY_CLOSE(sum, total);
    }

    void sitsBetweenMatchAndAFit() {
        const Workspace workspace;
        const QString matchups = writeText(workspace.path("matchups.csv"), smallMatchups(8, 10));
        const QString road =
            writeText(workspace.path("road.geojson"), R"({"type": "LineString", "coordinates": [[10, 50], [12, 52]]})");
        const QString reference = RasterFixture().write(workspace.path("model.tif"));
        const Outcome outcome = runAlgorithm("buffercovariates", {{"INPUT", matchups},
                                                                  {"FEATURES", road},
                                                                  {"STATISTIC", "nearest"},
                                                                  {"NAME", "road"},
                                                                  {"REFERENCE", reference},
                                                                  {"OUTPUT", workspace.path("more.csv")},
                                                                  {"OUTPUT_GRIDS", workspace.path("grids")}});
        VERIFY_SUCCEEDED(outcome);
        const Rows before = readRows(matchups);
        Rows after = readRows(workspace.path("more.csv"));
        for (QVariantMap& row : after)
            QVERIFY(row.take("road_nearest").isValid());
        QCOMPARE(after, before);
        const QVariantMap terms{
            {"INPUT", workspace.path("more.csv")}, {"SOURCE_FIELDS", "model"}, {"COVARIATE_FIELDS", "road_nearest"}};
        QVERIFY(workspace.fit("fitdownscaler", "fit", terms).ok);
        const Outcome map = runAlgorithm("predictgrid", {{"MODEL", workspace.path("fit.nc")},
                                                         {"GRIDS", QStringList{reference, workspace.path("grids")}},
                                                         {"OUTPUT", workspace.path("map.tif")}});
        VERIFY_SUCCEEDED(map);
    }

    void defaultsToEscapeRadii() {
        const GroundScene scene;
        const auto columns = [&](const QString& wkt) {
            const Outcome outcome = runCovariates(scene, scene.layer("any", {wkt}), "count", {{"RADII", ""}});
            return QStringList(outcome.rows("OUTPUT").at(0).keys()).filter("x_").join(' ');
        };
        QCOMPARE(columns("LINESTRING(0 0,9 9)"), QString("x_100 x_1000 x_25 x_300 x_50 x_500"));
        QCOMPARE(columns(boxWkt(0, 0, 9, 9)), QString("x_100 x_1000 x_300 x_500 x_5000"));
    }

    void explainsBadSettings() {
        const GroundScene scene;
        const QString road = scene.layer("road", {"LINESTRING(0 0,0 300)"});
        const QString cover = scene.raster("cover", [](double, double) { return 1; });
        const auto error = [&](const QString& features, const QString& statistic, const QVariantMap& parameters = {}) {
            return runCovariates(scene, features, statistic, parameters).error;
        };
        VERIFY_MENTIONS(error(road, "length", {{"RADII", "100,-5"}}), "negative");
        VERIFY_MENTIONS(error(road, "length", {{"RADII", "1,000"}}), "thousands separator");
        VERIFY_MENTIONS(error(road, "length", {{"RADII", "0.01"}}), "under a metre");
        VERIFY_MENTIONS(error(road, "length", {{"RADII", "0"}}), "needs a target grid");
        VERIFY_MENTIONS(error(road, "area"), "holds lines");
        VERIFY_MENTIONS(error(scene.layer("park", {boxWkt(0, 0, 9, 9)}), "length"), "holds polygons");
        VERIFY_MENTIONS(error(cover, "length"), "is a raster");
        VERIFY_MENTIONS(error(road, "sum"), "needs FIELD");
        VERIFY_MENTIONS(error(road, "sum", {{"FIELD", "kind"}}), "field of numbers");
        VERIFY_MENTIONS(error(road, "length", {{"EXPRESSION", "kind = primary"}}), "no field 'primary'");
        VERIFY_MENTIONS(error(road, "length", {{"EXPRESSION", "kind ="}}), "EXPRESSION");
        VERIFY_MENTIONS(error(road, "length", {{"CLASSES", "1"}}), "Use EXPRESSION");
        VERIFY_MENTIONS(error(cover, "area", {{"CLASSES", "forest"}}), "CLASSES holds 'forest'");
        VERIFY_MENTIONS(error(road, "length", {{"NAME", "a/b"}}), "NAME");
        VERIFY_MENTIONS(error(road, "length", {{"OUTPUT", road}}), "road.gpkg");
        VERIFY_MENTIONS(error(scene.path("absent.gpkg"), "length"), "no such file");
        const GroundScene lost({10, 50}, "");
        VERIFY_MENTIONS(error(lost.layer("road", {"LINESTRING(0 0,0 30)"}), "length"), "FEATURES has no CRS");
        const auto buffersError = [](const QString& sites, const QString& radii) {
            return runAlgorithm("buffers", {{"INPUT", sites}, {"RADII", radii}, {"OUTPUT", "TEMPORARY_OUTPUT"}}).error;
        };
        VERIFY_MENTIONS(buffersError(scene.path("sites.gpkg"), "-100"), "negative");
        VERIFY_MENTIONS(buffersError(lost.sites(), "100"), "CRS");
    }

    void noMeansFalse() {
        const GroundScene scene({20, 50});
        const QString table = writeText(scene.path("in.csv"), "site,lon,lat\nP,20,50\n");
        const auto withRings = [&](const char* word) {
            return runAlgorithm(
                "buffers", {{"INPUT", table}, {"RADII", "100,300"}, {"RINGS", word}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
        };
        QCOMPARE(withRings("No").rows("OUTPUT").at(1)["inner_radius"].toDouble(), 0.0);
        QCOMPARE(withRings("yes").rows("OUTPUT").at(1)["inner_radius"].toDouble(), 100.0);
        VERIFY_MENTIONS(withRings("nein").error, "true or false");
    }
};

AEROFUSE_TEST(BuffersTest)
#include "buffers_test.moc"
