#include "harness.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QFileInfo>
#include <QTemporaryDir>

using namespace aerofuse::test;

class RegridTest : public QObject {
    Q_OBJECT
    QTemporaryDir folder_;
    static constexpr double none = -9999;

    /// 3 × 3 cells of a kilometre, in an equal-area system.
    static RasterFixture squares(std::vector<double> values = {1, 2, 3, 4, 5, 6, 7, 8, 9}) {
        RasterFixture raster;
        raster.bands = {std::move(values)};
        raster.crs = "EPSG:5070";
        raster.geotransform = {0, 1000, 0, 2003000, 0, -1000};
        return raster;
    }

    Outcome run(const RasterFixture& input, QVariantMap parameters, double cancelAt = -1) const {
        QFile::remove(folder_.filePath("out.tif"));
        parameters["INPUT"] = input.write(folder_.filePath("in.tif"));
        parameters["OUTPUT"] = folder_.filePath("out.tif");
        return runAlgorithm("regrid", parameters, cancelAt);
    }

    RasterContent regrid(const RasterFixture& input, const QVariantMap& parameters) const {
        const Outcome outcome = run(input, parameters);
        if (!outcome.ok || !outcome.warnings.isEmpty())
            throw std::runtime_error((outcome.error + outcome.warnings).toStdString());
        return readRaster(folder_.filePath("out.tif"));
    }

    static double total(const std::vector<double>& values) {
        double sum = 0;
        for (const double value : values)
            sum += std::isnan(value) ? 0 : value;
        return sum;
    }

private slots:
    void meansAndSumsMatchAHandCalculation() {
        const RasterContent mean = regrid(squares(), {{"CELL_SIZE", 1500}});
        VERIFY_NEAR(mean.at(0, 0, 0), (1 + 2 / 2.0 + 4 / 2.0 + 5 / 4.0) / 2.25, 1e-6);
        const RasterContent sum = regrid(squares(), {{"CELL_SIZE", 1500}, {"METHOD", "sum"}});
        QCOMPARE(sum.bands[0], (std::vector<double>{5.25, 8.25, 14.25, 17.25}));
        const RasterContent finer = regrid(squares(), {{"CELL_SIZE", 750}});
        VERIFY_NEAR(finer.at(0, 1, 0), (1 * 250 + 2 * 500) / 750.0, 1e-6);
    }

    void missingCellsAreNotZero() {
        const RasterFixture holed = squares({none, 2, 3, 4, 5, 6, 7, 8, 9});
        VERIFY_NEAR(regrid(holed, {{"CELL_SIZE", 1500}}).at(0, 0, 0), 3.4, 1e-6);
        VERIFY_NEAR(regrid(holed, {{"CELL_SIZE", 1500}, {"MIN_COVERAGE", 0.55}}).at(0, 0, 0), 3.4, 1e-6);
        const RasterContent strict = regrid(holed, {{"CELL_SIZE", 1500}, {"MIN_COVERAGE", 1}});
        QVERIFY(std::isnan(strict.at(0, 0, 0)) && !std::isnan(strict.at(0, 1, 0)));
        QVERIFY(std::isnan(regrid(holed, {{"CELL_SIZE", 500}, {"METHOD", "sum"}}).at(0, 1, 1)));
        VERIFY_MENTIONS(run(holed, {{"CELL_SIZE", 1500}, {"METHOD", "sum"}, {"MIN_COVERAGE", 0.6}}).warnings,
                        "4.25 from");
        VERIFY_MENTIONS(run(holed, {{"MIN_COVERAGE", 50}}).error, "from 0 to 1");
    }

    void nearestAndBilinearUseTheCentre() {
        QCOMPARE(regrid(squares(), {{"CELL_SIZE", 1500}, {"METHOD", "nearest"}}).bands[0],
                 (std::vector<double>{1, 3, 7, 9}));
        const QVariantMap bilinear{{"CELL_SIZE", 500}, {"METHOD", "bilinear"}};
        const RasterContent smooth = regrid(squares(), bilinear);
        QCOMPARE(smooth.at(0, 0, 0), 1.0);
        QCOMPARE(smooth.at(0, 2, 1), 1 + 0.75 + 3 * 0.25);
        const RasterContent holed = regrid(squares({none, 2, 3, 4, 5, 6, 7, 8, 9}), bilinear);
        QVERIFY(std::isnan(holed.at(0, 1, 1)));
        VERIFY_NEAR(holed.at(0, 2, 2), (3 * 2 + 3 * 4 + 9 * 5) / 15.0, 1e-6);
    }

    void bilinearWrapsRoundTheGlobe() {
        RasterFixture world;
        world.geotransform = {0, 120, 0, 90, 0, -60};
        const RasterContent across = regrid(world, {{"METHOD", "bilinear"}, {"EXTENT", "-1,1,-1,1"}, {"CELL_SIZE", 2}});
        QCOMPARE(across.at(0, 0, 0), (6 + 4) / 2.0);
    }

    void aSumSharesOutByGroundArea() {
        RasterFixture cap;
        cap.columns = 1;
        cap.bands = {{100}};
        cap.geotransform = {0, 60, 0, 90, 0, -60};
        const RasterContent parts = regrid(cap, {{"METHOD", "sum"}, {"CELL_SIZE", 30}});
        VERIFY_NEAR(parts.at(0, 0, 0), 50 * (1 - std::sqrt(0.75)) / (1 - 0.5), 1e-5);
    }

    void sumsConserveAndMeansKeepAConstant_data() {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QList<double>>("cells"); // West, north, size, columns, rows.
        QTest::addColumn<QString>("to");
        QTest::addColumn<double>("size");
        const auto row = [](const char* name, const char* from, const QList<double>& cells, const char* to,
                            double size) { QTest::newRow(name) << from << cells << to << size; };
        row("Albers to degrees", "EPSG:5070", {-5e5, 2e6, 12000, 40, 30}, "EPSG:4326", 0.3);
        row("to finer, in several tiles", "EPSG:4326", {-90, 40, 0.5, 8, 6}, "EPSG:5070", 2500);
        row("antimeridian to metres", "EPSG:4326", {170, 10, 1, 20, 20}, "EPSG:3832", 150000);
        row("antimeridian to degrees", "EPSG:3832", {2.5e6, 1e6, 1e5, 20, 20}, "EPSG:4326", 1.5);
        row("pole to degrees", "EPSG:3995", {-1.03e6, 0.98e6, 1e5, 21, 20}, "EPSG:4326", 2);
        row("degrees to pole", "EPSG:4326", {0, -70, 2, 180, 10}, "EPSG:3031", 170000);
        row("centres on the poles", "EPSG:4326", {-2.5, 92.5, 5, 72, 37}, "EPSG:4326", 7);
        row("world map to degrees", "EPSG:6933", {-17367530.445, 4e6, 17367530.445 / 18, 36, 8}, "EPSG:4326", 10);
    }

    void sumsConserveAndMeansKeepAConstant() {
        QFETCH(QString, from);
        QFETCH(QList<double>, cells);
        QFETCH(QString, to);
        QFETCH(double, size);
        RasterFixture input;
        input.crs = from;
        input.geotransform = {cells[0], cells[2], 0, cells[1], 0, -cells[2]};
        input.columns = static_cast<int>(cells[3]);
        input.descriptions = QStringList{"2020-01-01", "2020-01-02"};
        input.bands.assign(2, std::vector<double>(static_cast<std::size_t>(cells[3] * cells[4]), 7.5));
        for (std::size_t cell = 0; cell < input.bands[0].size(); ++cell)
            input.bands[0][cell] = static_cast<double>(cell * 37 % 101);
        const RasterContent sums = regrid(input, {{"METHOD", "sum"}, {"CRS", to}, {"CELL_SIZE", size}});
        for (const int band : {0, 1})
            VERIFY_NEAR(total(sums.bands[band]) / total(input.bands[band]), 1, 1e-6);
        const std::vector<double> means = regrid(input, {{"CRS", to}, {"CELL_SIZE", size}}).bands[1];
        const auto constant = std::count(means.begin(), means.end(), 7.5);
        QCOMPARE(total(means), 7.5 * static_cast<double>(constant));
        QVERIFY(static_cast<std::size_t>(constant) > means.size() / 2);
    }

    void keepsTheNameUnitAndDates() {
        RasterFixture input = squares();
        input.bands.resize(3, input.bands[0]);
        input.descriptions = QStringList{"2020-02", "2019", "2020-03-05"};
        input.metadata = {{"VARIABLE", "cmaq"}, {"UNIT", "ppb"}, {"UTC_OFFSET", "-6"}};
        const RasterContent output = regrid(input, {{"CELL_SIZE", 3000}});
        QCOMPARE(output.descriptions, input.descriptions);
        for (const QString& key : input.metadata.keys())
            QCOMPARE(output.metadata[key].toString(), input.metadata[key]);
        QVERIFY(!run(input, {{"CELL_SIZE", 10}}, 10).ok);
        QVERIFY(!QFileInfo::exists(folder_.filePath("out.tif")));
    }

    void keepsWhatABandsDescriptionSays() {
        RasterFixture input = squares();
        input.bands.resize(4, input.bands[0]);
        input.descriptions = QStringList{"2002-2004", "2005-Q1", "2005-04 (incomplete)", "2005/5/1"};
        QCOMPARE(regrid(input, {{"CELL_SIZE", 3000}}).descriptions,
                 (QStringList{"2002-2004", "2005-Q1", "2005-04 (incomplete)", "2005-05-01"}));
    }
};

AEROFUSE_TEST(RegridTest)
#include "regrid_test.moc"
