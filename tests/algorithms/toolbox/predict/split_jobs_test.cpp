#include "fit_fixture.h"
#include "suite.h"

#include <QDate>
#include <QDir>
#include <QStorageInfo>

using namespace aerofuse::test;

class SplitJobsTest : public QObject {
    Q_OBJECT

    Workspace space_;
    QStringList grids_;

    static QVariantMap with(QVariantMap parameters, const QVariantMap& more) {
        parameters.insert(more);
        return parameters;
    }

    Outcome map(const QString& model, const QVariantMap& settings) const {
        return runAlgorithm("predictgrid", with({{"MODEL", space_.path(model + ".nc")},
                                                 {"GRIDS", grids_},
                                                 {"OUTPUT", space_.path("mean.tif")},
                                                 {"OUTPUT_SD", space_.path("sd.tif")}},
                                                settings));
    }

    /// How many values of a part differ, by any bit, from the whole's at that column, row and band.
    static int differences(const RasterContent& part, const RasterContent& whole, std::array<int, 3> from) {
        int count = 0;
        for (int band = 0; band < part.descriptions.size(); ++band) {
            for (int cell = 0; cell < part.columns * part.rows; ++cell) {
                const double own = part.bands[band][cell];
                const double other =
                    whole.at(from[2] + band, from[0] + cell % part.columns, from[1] + cell / part.columns);
                count += own == other || (std::isnan(own) && std::isnan(other)) ? 0 : 1;
            }
        }
        return count;
    }

    Outcome validate(const QVariantMap& settings) const {
        return runAlgorithm("crossvalidate",
                            with({{"MODELS", QStringList{space_.path("plain.nc"), space_.path("gappy.nc")}},
                                  {"FOLDS", 3},
                                  {"OUTPUT", space_.path("held_out.csv")}},
                                 settings));
    }

    QStringList parts(int count) const {
        QStringList files;
        for (int part = 1; part <= count; ++part) {
            files.append(space_.path(QString("part_%1_%2.nc").arg(part).arg(count)));
            const Outcome done =
                validate({{"PART", QString("%1,%2").arg(part).arg(count)}, {"OUTPUT_PART", files.back()}});
            if (!done.ok)
                throw std::runtime_error(done.error.toStdString());
        }
        return files;
    }

    /// Every algorithm that writes cells, with what it needs besides a target. Outputs go to the folder "refused".
    QList<std::pair<QString, QVariantMap>> gridJobs(const QString& stack) const {
        const QString folder = space_.path("refused");
        const QVariantMap map{{"OUTPUT", folder + "/map.tif"}};
        const QVariantMap predict = with(map, {{"MODEL", space_.path("plain.nc")}, {"GRIDS", stack}});
        const QString zones = space_.path("data/zones.gpkg");
        return {{"predictgrid", predict},
                {"predictperiod", with(predict, {{"PERIOD", "day"}})},
                {"mapeffects", with(predict, {{"OUTPUT", folder}})},
                {"regrid", with(map, {{"INPUT", stack}})},
                {"importgrid", with(map, {{"INPUT", stack}})},
                {"fuse", with(map, {{"INPUT", space_.path("data/monitors.gpkg")}, {"SOURCES", stack}})},
                {"exposure", with(predict, {{"ZONES", zones}, {"OUTPUT", folder + "/zones.csv"}})},
                {"buffercovariates",
                 {{"FEATURES", zones}, {"STATISTIC", "area"}, {"RADII", "100"}, {"OUTPUT_GRIDS", folder}}},
                {"targetgrid", map}};
    }

private slots:
    void initTestCase() {
        VERIFY_SUCCEEDED(runAlgorithm(
            "simulate", {{"SITES", 24}, {"DAYS", 6}, {"COLUMNS", 20}, {"ROWS", 16}, {"OUTPUT", space_.path("data")}}));
        grids_ = QStringList{space_.path("data/cmaq.tif"), space_.path("data/aod.tif")};
        const QString table = space_.path("matchups.csv");
        VERIFY_SUCCEEDED(runAlgorithm(
            "match", {{"INPUT", space_.path("data/monitors.gpkg")}, {"GRIDS", grids_}, {"OUTPUT", table}}));
        const QVariantMap quick{{"INPUT", table}, {"SOURCE_FIELDS", "cmaq"}, {"WARMUP", 20}, {"DRAWS", 20}};
        const QVariantMap aod = with(quick, {{"SOURCE_FIELDS", "aod"}});
        VERIFY_SUCCEEDED(space_.fit("fitdownscaler", "plain", quick));
        VERIFY_SUCCEEDED(space_.fit("fitdownscaler", "gappy", aod));
        VERIFY_SUCCEEDED(space_.fit("fitspacetime", "spacetime", quick));
        VERIFY_SUCCEEDED(space_.fit("fitspacetime", "vecchia", with(quick, {{"APPROXIMATION", "vecchia"}})));
        VERIFY_SUCCEEDED(space_.fit("fitkriging", "kriging", quick));
        VERIFY_SUCCEEDED(space_.fit("fitvna", "vna", with(quick, {{"METHOD", "evna"}})));
        VERIFY_SUCCEEDED(space_.fit("fitsvc", "svc", with(aod, {{"GRIDS", grids_}})));
        VERIFY_SUCCEEDED(space_.fit("fitensemble", "ensemble",
                                    {{"MODELS", QStringList{space_.path("plain.nc"), space_.path("gappy.nc")}}}));
    }

    void aPartHasTheNumbersOfTheWhole_data() {
        QTest::addColumn<QString>("model");
        for (const char* model : {"plain", "spacetime", "vecchia", "kriging", "vna", "svc", "ensemble"})
            QTest::newRow(model) << model;
    }

    void aPartHasTheNumbersOfTheWhole() {
        QFETCH(QString, model);
        // Degrees, which do not add up exactly. The map reaches past the sources, to the east and in time.
        const QVariantMap target{{"CRS", "EPSG:4326"},
                                 {"CELL_SIZE", 0.011},
                                 {"EXTENT", "-96.4,-94.75,39.1,39.3"},
                                 {"START", "2020-06-01"},
                                 {"END", "2020-06-08"}};
        VERIFY_SUCCEEDED(map(model, target));
        const RasterContent mean = readRaster(space_.path("mean.tif"));
        const RasterContent sd = readRaster(space_.path("sd.tif"));
        QVERIFY(sd.at(3, 40, 9) > 0);
        for (const auto& [column, columns, band] : {std::array{7, 131, 3}, {140, 10, 0}, {33, 1, 6}}) {
            VERIFY_SUCCEEDED(map(model, with(target, {{"TILE", QString("%1,5,%2,11").arg(column).arg(columns)},
                                                      {"BANDS", QString("%1,2").arg(band)}})));
            const RasterContent part = readRaster(space_.path("mean.tif"));
            QCOMPARE(part.columns * part.rows, columns * 11);
            QCOMPARE(part.descriptions, mean.descriptions.mid(band, 2));
            VERIFY_NEAR(part.geotransform[0], -96.4 + 0.011 * column, 1e-12);
            VERIFY_NEAR(part.geotransform[3], 39.3 - 0.011 * 5, 1e-12);
            QCOMPARE(differences(part, mean, {column, 5, band}), 0);
            QCOMPARE(differences(readRaster(space_.path("sd.tif")), sd, {column, 5, band}), 0);
        }
    }

    void aPartMustLieInTheWhole() {
        VERIFY_MENTIONS(map("plain", {{"TILE", "3,0,5,6"}}).error, "past the whole map, of 7 × 6 cells");
        VERIFY_MENTIONS(map("plain", {{"TILE", "0,0,0,4"}}).error, "is empty");
        VERIFY_MENTIONS(map("plain", {{"TILE", "0,0,4"}}).error, "column,row,columns,rows");
        VERIFY_MENTIONS(map("plain", {{"BANDS", "-1,2"}}).error, "first,count");
        VERIFY_MENTIONS(map("plain", {{"BANDS", "5,2"}}).error, "of 6 bands");
    }

    void theTargetGridIsThatOfTheMaps() {
        const QVariantMap target{
            {"CRS", "EPSG:4326"}, {"EXTENT", "-97,-96,39,39.4"}, {"MASK", space_.path("data/zones.gpkg")}};
        VERIFY_SUCCEEDED(map("vna", target));
        VERIFY_SUCCEEDED(
            runAlgorithm("targetgrid", with(target, {{"SOURCES", grids_[0]}, {"OUTPUT", space_.path("cells.tif")}})));
        RasterContent expected = readRaster(space_.path("mean.tif"));
        for (double& value : expected.bands[0])
            value = std::isnan(value) ? value : 1;
        const RasterContent cells = readRaster(space_.path("cells.tif"));
        QCOMPARE(cells.geotransform, expected.geotransform);
        QCOMPARE(cells.bands[0].size(), expected.bands[0].size());
        QVERIFY(std::isnan(cells.at(0, 0, 0)) && cells.at(0, cells.columns - 1, 0) == 1);
        QCOMPARE(differences(cells, expected, {0, 0, 0}), 0);
    }

    void partsOfAValidationAddUpToOneRun() {
        const QVariantMap scores{{"OUTPUT_SCORES", space_.path("scores.csv")}};
        const auto written = [&] {
            return readBytes(space_.path("held_out.csv")) + readBytes(space_.path("scores.csv"));
        };
        const Outcome whole = validate(scores);
        VERIFY_SUCCEEDED(whole);
        const QByteArray expected = written();
        for (const int count : {2, 4}) { // Fewer parts than folds, and more.
            const Outcome joined = validate(with(scores, {{"PART_FILES", parts(count)}}));
            VERIFY_SUCCEEDED(joined);
            QVERIFY(written() == expected);
            QCOMPARE(joined.warnings, whole.warnings);
        }
    }

    void partsOfAnotherValidationAreRefused() {
        const QStringList two = parts(2);
        VERIFY_MENTIONS(validate({{"PART_FILES", two[1]}}).error, "Give every part, once");
        VERIFY_MENTIONS(validate({{"PART_FILES", QStringList{two[0], two[0]}}}).error, "Give every part, once");
        VERIFY_MENTIONS(validate({{"PART_FILES", two}, {"SEED", 9}}).error, "other MODELS, folds, SEED or LEVEL");
        VERIFY_MENTIONS(validate({{"PART_FILES", two}, {"MODELS", space_.path("plain.nc")}}).error, "other MODELS");
        VERIFY_MENTIONS(validate({{"PART_FILES", space_.path("plain.nc")}}).error, "Give the OUTPUT_PART");
        VERIFY_MENTIONS(validate({{"PART", "1,2"}}).error, "go together");
        VERIFY_MENTIONS(validate({{"PART", "0,2"}, {"OUTPUT_PART", two[0]}}).error, "from 1");
    }

    void aCellSizeInTheWrongUnitIsRefused() {
        const QVariantMap nation{{"EXTENT", "-125,-66,24,50 [EPSG:4326]"}};
        for (const auto& [id, parameters] : gridJobs(grids_[0])) {
            for (const auto& [crs, size] : {std::pair("EPSG:5070", 1.0), {"EPSG:4326", 1e-5}}) {
                const Outcome refused =
                    runAlgorithm(id, with(with(parameters, nation), {{"CRS", crs}, {"CELL_SIZE", size}}));
                VERIFY_MENTIONS(id + refused.error, "GB for each day. Check that CELL_SIZE is in that unit, or split");
            }
        }
    }

    void mapsThatTheDiskCannotHoldAreRefused() {
        // 6,000 days of 32,000 × 25,600 cells.
        if (static_cast<double>(QStorageInfo(space_.path("data")).bytesAvailable()) > 9e12)
            QSKIP("This disk might hold 20 TB of maps.");
        QByteArray stack = R"(<VRTDataset rasterXSize="20" rasterYSize="16"><SRS>EPSG:5070</SRS>)"
                           R"(<GeoTransform>-200000,20000,0,1960000,0,-20000</GeoTransform>)";
        for (int day = 0; day < 6000; ++day)
            stack += R"(<VRTRasterBand dataType="Float32"><Description>)" +
                     QDate(2020, 6, 1).addDays(day).toString(Qt::ISODate).toUtf8() + "</Description></VRTRasterBand>";
        const QString path = writeText(space_.path("cmaq.vrt"), stack + "</VRTDataset>");
        for (const auto& [id, parameters] : gridJobs(path).mid(0, 6)) {
            const Outcome refused = runAlgorithm(id, with(parameters, {{"CELL_SIZE", 12.5}}), 50);
            VERIFY_MENTIONS(id + refused.error, "The maps (32000 × 25600 cells");
            VERIFY_MENTIONS(refused.error, id == "mapeffects" ? "GB before" : "about 19661 GB before compression");
            VERIFY_MENTIONS(refused.error, "split the job with");
        }
        QStringList radii;
        for (int radius = 1; radius <= 6000; ++radius)
            radii.append(QString::number(radius));
        const QVariantMap buffers{
            {"RADII", radii.join(',')}, {"CELL_SIZE", 12.5}, {"CRS", "EPSG:5070"}, {"EXTENT", path}};
        VERIFY_MENTIONS(runAlgorithm("buffercovariates", with(gridJobs(path)[7].second, buffers), 50).error,
                        "about 19661 GB");
        QVERIFY(QDir(space_.path("refused")).isEmpty(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot));
    }
};

AEROFUSE_TEST(SplitJobsTest)
#include "split_jobs_test.moc"
