#include "core/families/downscaler/downscaler.h"
#include "core/fusion/model_storage.h"
#include "core/io/model_file/model_file.h"
#include "harness.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QTemporaryDir>

#include <algorithm>
#include <random>

using namespace aerofuse;
using namespace aerofuse::test;

/// The model is fitted to readings of 2 + 3 × cmaq with little noise, so every right map is known beforehand.
class PredictGridTest : public QObject {
    Q_OBJECT
    QTemporaryDir inputs_;
    std::unique_ptr<QTemporaryDir> outputs_;
    QString model_;
    QString cmaq_;

    static Table linearReadings() {
        std::mt19937 random(1);
        const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
        Table table{{}, {}, {}, {}, "µg/m³", {{"cmaq", "", true, {}, {}}}};
        for (int site = 0; site < 20; ++site) {
            table.sites.push_back({std::to_string(site), {10 + 3 * uniform(), 50 + 3 * uniform()}});
            for (int day = 0; day < 30; ++day) {
                table.site.push_back(site);
                table.day.push_back(parseIsoDate("2004-06-01").value() + day);
                table.columns[0].numbers.push_back(20 * uniform());
                table.value.push_back(2 + 3 * table.columns[0].numbers.back() + 0.1 * (uniform() - 0.5));
            }
        }
        return table;
    }

    QString output(const QString& name = "mean.tif") const { return outputs_->filePath(name); }

    Outcome predict(const QVariantMap& settings, double cancelAtPercent = -1) const {
        QVariantMap parameters{{"MODEL", model_}, {"GRIDS", cmaq_}, {"OUTPUT", output()}};
        parameters.insert(settings);
        return runAlgorithm("predictgrid", parameters, cancelAtPercent);
    }

private slots:
    void initTestCase() {
        RasterFixture cmaq;
        cmaq.bands.push_back({NAN, 12, 13, 14, 15, 16, 17, 18, 19});
        cmaq.descriptions = QStringList{"2004-06-01", "2004-06-02"};
        cmaq.metadata = {{"UTC_OFFSET", "1"}};
        cmaq_ = cmaq.write(inputs_.filePath("cmaq.tif"));
        const ModelPtr model = downscalerRecipe({{"line", {"cmaq"}, {}}, Transform::none, {1, 2, 100, 100}})
                                   ->fit(std::make_shared<Table>(linearReadings()), FitPurpose::direct, Task());
        model_ = inputs_.filePath("model.nc");
        writeTreeFile(storeModel(*model), model_);
    }

    void init() { outputs_ = std::make_unique<QTemporaryDir>(); }

    void warnsOnlyIfNothingIsWritten() {
        VERIFY_MENTIONS(predict({{"OUTPUT", QVariant()}}).warnings, "No map of the prediction is written");
        const Outcome applicability = predict({{"OUTPUT", QVariant()}, {"OUTPUT_APPLICABILITY", output("area.tif")}});
        VERIFY_SUCCEEDED(applicability);
        QVERIFY(!applicability.warnings.contains("No map"));
        QVERIFY(!QFile::exists(output()));
    }

    void writesEveryFigureOnTheSourcesCellsAndDays() {
        QCOMPARE(predict({{"OUTPUT_SD", output("sd.tif")},
                          {"OUTPUT_LOWER", output("lower.tif")},
                          {"OUTPUT_UPPER", output("upper.tif")},
                          {"OUTPUT_EXCEEDANCE", output("above.tif")},
                          {"THRESHOLD", 18.5}})
                     .error,
                 QString());
        const RasterContent mean = readRaster(output());
        QCOMPARE(mean.descriptions, (QStringList{"2004-06-01", "2004-06-02"}));
        QCOMPARE(mean.geotransform, RasterFixture().geotransform);
        QCOMPARE(mean.metadata["VARIABLE"], "line_mean");
        QCOMPARE(mean.metadata["UNIT"], "µg/m³");
        QCOMPARE(mean.metadata["UTC_OFFSET"], "1");
        VERIFY_NEAR(mean.at(0, 2, 1), 20, 0.3);
        VERIFY_NEAR(mean.at(1, 0, 2), 53, 0.3);
        QVERIFY(std::isnan(mean.at(1, 0, 0)));
        const double reach = 1.96 * readRaster(output("sd.tif")).at(0, 2, 1);
        VERIFY_NEAR(mean.at(0, 2, 1) - readRaster(output("lower.tif")).at(0, 2, 1), reach, 0.05 * reach);
        VERIFY_NEAR(readRaster(output("upper.tif")).at(0, 2, 1) - mean.at(0, 2, 1), reach, 0.05 * reach);
        const RasterContent above = readRaster(output("above.tif"));
        VERIFY_BETWEEN(above.at(0, 1, 1), 0, 0.05);
        VERIFY_BETWEEN(above.at(0, 2, 1), 0.95, 1);
        QVERIFY(!above.metadata.contains("UNIT"));
        QCOMPARE(folderEntries(inputs_.path()).filter("aux.xml"), QStringList());
    }

    void mapsInAnotherCrs() {
        // In UTM zone 32N, the first and last cells' centres are near 11.2°E and 12.6°E, at 51.4°N.
        QCOMPARE(predict({{"CRS", "EPSG:32632"},
                          {"EXTENT", "625000,775000,5675000,5725000"},
                          {"CELL_SIZE", 50000},
                          {"END", "2004-06-01"}})
                     .error,
                 QString());
        const RasterContent mean = readRaster(output());
        QCOMPARE(mean.crs, "EPSG:32632");
        QCOMPARE(mean.geotransform, (std::array<double, 6>{625000, 50000, 0, 5725000, 0, -50000}));
        QCOMPARE(mean.descriptions, QStringList{"2004-06-01"});
        VERIFY_NEAR(mean.at(0, 0, 0), 17, 0.3);
        VERIFY_NEAR(mean.at(0, 2, 0), 20, 0.3);
    }

    void takesAReferenceAndAMask() {
        RasterFixture reference;
        reference.geotransform = {10, 0.5, 0, 53, 0, -0.5};
        reference.columns = 6;
        reference.bands = {std::vector<double>(36), std::vector<double>(36)};
        const QString mask = writeText(inputs_.filePath("mask.geojson"),
                                       R"({"type":"Polygon","coordinates":[[[11,51],[12,51],[11,52.2],[11,51]]]})");
        QCOMPARE(predict({{"REFERENCE", reference.write(inputs_.filePath("cells.tif"))}, {"MASK", mask}}).error,
                 QString());
        const RasterContent mean = readRaster(output());
        QCOMPARE(mean.geotransform, (std::array<double, 6>{11, 0.5, 0, 52.5, 0, -0.5}));
        QCOMPARE(std::count_if(mean.bands[0].begin(), mean.bands[0].end(), [](double cell) { return cell > 0; }), 3);
        VERIFY_NEAR(mean.at(0, 1, 2), 17, 0.3);
        QCOMPARE(folderEntries(inputs_.path()).filter("aux.xml"), QStringList());
    }

    void writesTheSameFileOnAnyNumberOfThreads() {
        QCOMPARE(predict({{"CELL_SIZE", 0.02}, {"THREADS", 1}}).error, QString());
        QCOMPARE(predict({{"CELL_SIZE", 0.02}, {"THREADS", 3}, {"OUTPUT", output("three.tif")}}).error, QString());
        QVERIFY(readBytes(output()) == readBytes(output("three.tif")));
    }

    void refusesBadSettingsAndLeavesNothing() {
        const std::vector<std::pair<QVariantMap, const char*>> cases{
            {{{"GRIDS", QVariant()}}, "'cmaq', but GRIDS holds none"},
            {{{"OUTPUT_EXCEEDANCE", output("above.tif")}}, "Give THRESHOLD"},
            {{{"OUTPUT_SD", output("sd.png")}}, "GeoTIFF"},
            {{{"OUTPUT", cmaq_}}, "also an input"},
            {{{"START", "2005-01-01"}}, "2004-06-01 to 2004-06-02"},
            {{{"CELL_SIZE", 1000}}, "1000 degrees"},
            {{{"CRS", "EPSG:32632"}, {"CELL_SIZE", 1}}, "GB for each day"},
            {{{"CRS", "EPSG:99999"}}, "not understood"},
            {{{"EXTENT", "20,21,50,51 [EPSG:4326]"}}, "does not overlap"},
            {{{"EXTENT", "10,50,13,12"}}, "xmin,xmax,ymin,ymax"},
            {{{"EXTENT", "nowhere"}}, "'nowhere' has no area"},
            {{{"REFERENCE", cmaq_}, {"CRS", "EPSG:3857"}}, "REFERENCE already sets"}};
        for (const auto& [settings, message] : cases)
            VERIFY_MENTIONS(predict(settings).error, message);
        QVERIFY(!predict({{"CELL_SIZE", 0.01}}, 30).ok);
        QCOMPARE(folderEntries(outputs_->path()), QStringList());
    }

    void followsTheRealGridOnEveryDay() {
        REQUIRE_REAL_DATA("southeast/grids");
        QCOMPARE(predict({{"GRIDS", realData("southeast/grids")}}).error, QString());
        const RasterContent cmaq = readRaster(realData("southeast/grids/cmaq.tif"));
        const RasterContent mean = readRaster(output());
        QCOMPARE(mean.descriptions, cmaq.descriptions);
        QCOMPARE(mean.geotransform, cmaq.geotransform);
        QCOMPARE(mean.crs, cmaq.crs);
        for (int band = 0; band < 30; ++band) {
            for (int cell = 0; cell < 48 * 50; ++cell) {
                const double expected = 2 + 3 * cmaq.bands[band][cell];
                QCOMPARE(std::isnan(mean.bands[band][cell]), std::isnan(expected));
                QVERIFY(!(std::abs(mean.bands[band][cell] - expected) > 0.5));
            }
        }
    }
};

AEROFUSE_TEST(PredictGridTest)
#include "predict_grid_test.moc"
