#include "algorithms/io/raster/gdal_projection.h"
#include "algorithms/io/raster/stack_writer.h"
#include "core/base/numbers.h"
#include "harness.h"
#include "suite.h"

#include <QTemporaryDir>

#include <numeric>
#include <random>

using namespace aerofuse;
using namespace aerofuse::test;

class StackWriterTest : public QObject {
    Q_OBJECT
    QTemporaryDir folder_;

    static StackHeader header() {
        startQgis();
        const Lattice lattice{projectionFrom("EPSG:5070"), {1000, 10, 0, 2000, 0, -10}, 200, 130};
        return {lattice, {"2004-06-01", "2004-06-02"}, "pm25", "µg/m³", -3.5};
    }

private slots:
    void writesValuesDatesAndMetadataIntoOneFile() {
        std::vector<double> values(26000);
        std::iota(values.begin(), values.end(), 0);
        values[1] = missing;
        const QString path = folder_.filePath("stack.tif");
        StackWriter writer(path, header());
        writer.writeBand(1, values);
        writer.close();

        QCOMPARE(folderEntries(folder_.path()), QStringList{"stack.tif"});
        const RasterContent raster = readRaster(path);
        QCOMPARE(raster.crs, "EPSG:5070");
        QCOMPARE(raster.geotransform, header().lattice.affine);
        QCOMPARE(raster.descriptions, (QStringList{"2004-06-01", "2004-06-02"}));
        QCOMPARE(raster.metadata["VARIABLE"], "pm25");
        QCOMPARE(raster.metadata["UNIT"], "µg/m³");
        QCOMPARE(raster.metadata["UTC_OFFSET"], "-3.5");
        QCOMPARE(raster.at(1, 199, 129), 25999.0);
        QCOMPARE(raster.at(1, 128, 1), 328.0);
        QVERIFY(std::isnan(raster.at(1, 1, 0)));
        QVERIFY(std::isnan(raster.at(0, 150, 50)));

        const RasterHandle dataset = openRaster(path.toStdString());
        for (const auto& [key, value] :
             {std::pair("COMPRESSION", "DEFLATE"), {"PREDICTOR", "3"}, {"INTERLEAVE", "BAND"}})
            QCOMPARE(GDALGetMetadataItem(dataset.get(), key, "IMAGE_STRUCTURE"), value);
    }

    void reportsAFullDisk() {
        std::vector<double> noise(26000);
        std::generate(noise.begin(), noise.end(), std::minstd_rand());
        // GDAL's in-memory files can be given a greatest length.
        for (const char* path : {"/vsimem/a.tif||maxlength=100", "/vsimem/b.tif||maxlength=50000"}) {
            const QString error = errorOf([&] {
                StackWriter writer(path, header());
                writer.writeBand(0, noise);
                writer.close();
            });
            VERIFY_MENTIONS(error, "Cannot write");
        }
    }
};

AEROFUSE_TEST(StackWriterTest)
#include "stack_writer_test.moc"
