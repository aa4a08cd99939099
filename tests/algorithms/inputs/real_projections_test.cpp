#include "core/io/raster/gdal_projection.h"
#include "core/io/raster/gdal_stack.h"
#include "core/regrid/cell_weights.h"
#include "core/regrid/point_sampling.h"
#include "harness.h"
#include "raster_fixture.h"
#include "suite.h"

#include <gdal_priv.h>
#include <gdal_utils.h>

#include <QTemporaryDir>

using namespace aerofuse;
using namespace aerofuse::test;

/// Sampling across the coordinate systems that PROJ gives.
class RealProjectionsTest : public QObject {
    Q_OBJECT
    QTemporaryDir folder_;

    static std::vector<double> firstBandOn(const Lattice& target, const QString& path) {
        const StackPtr stack = openStack({path.toStdString()});
        return CellWeights(stack->lattice(), target, {0, 0, target.columns, target.rows}).sample(*stack, 0);
    }

private slots:
    void initTestCase() { startQgis(); }

    void monitorsTakeTheValuesOfThePublishedMatchups() {
        REQUIRE_REAL_DATA("southeast/matchups.csv");
        Table table;
        Rows june;
        for (const QVariantMap& row : readRows(realData("southeast/matchups.csv"))) {
            if (!row["date"].toString().startsWith("2004-06"))
                continue;
            june.push_back(row);
            table.site.push_back(table.rowCount());
            table.sites.push_back({"", {row["lon"].toDouble(), row["lat"].toDouble()}});
            table.day.push_back(parseIsoDate(row["date"].toString().toStdString()).value());
        }
        QCOMPARE(table.rowCount(), 317);
        for (const QString name : {"cmaq", "aod", "forest"}) {
            const StackPtr stack = openStack({realData("southeast/grids/" + name + ".tif").toStdString()});
            const std::vector<double> values = sampleAtRows(*stack, table, Task()).numbers;
            for (int row = 0; row < 317; ++row) {
                const QString expected = june[row][name].toString();
                QCOMPARE(std::isnan(values[row]), expected.isEmpty());
                QVERIFY(!(std::abs(values[row] - expected.toDouble()) > 1e-6 * std::abs(values[row])));
            }
        }
    }

    void coarseMeansAgreeWithAFineWarp() {
        REQUIRE_REAL_DATA("southeast/grids/cmaq.tif");
        const QString cmaq = realData("southeast/grids/cmaq.tif");
        const QString fine = folder_.filePath("fine.tif");
        CPLStringList words(CSLTokenizeString("-t_srs EPSG:4326 -te -85 33 -84 34 -ts 400 400 -et 0 -r near"));
        GDALWarpAppOptions* options = GDALWarpAppOptionsNew(words.List(), nullptr);
        const GDALDatasetUniquePtr source(GDALDataset::Open(cmaq.toUtf8()));
        GDALDatasetH handle = GDALDataset::ToHandle(source.get());
        GDALClose(GDALWarp(fine.toUtf8(), nullptr, 1, &handle, options, nullptr));
        GDALWarpAppOptionsFree(options);

        const RasterContent warped = readRaster(fine);
        std::array<double, 16> expected{};
        for (int cell = 0; cell < 400 * 400; ++cell)
            expected.at(cell / 400 / 100 * 4 + cell % 400 / 100) += warped.bands[0][cell] / 1e4;
        const std::vector<double> means =
            firstBandOn({projectionFrom("EPSG:4326"), {-85, 0.25, 0, 34, 0, -0.25}, 4, 4}, cmaq);
        for (int cell = 0; cell < 16; ++cell)
            VERIFY_NEAR(means[cell], expected.at(cell), 0.002 * expected.at(cell));
    }

    void cellsAtAPoleDrawOnTheRightLongitudes() {
        RasterFixture arctic; // Each cell holds its longitude.
        arctic.columns = 360;
        arctic.geotransform = {0, 1, 0, 90, 0, -1};
        arctic.bands = {std::vector<double>(3600)};
        for (int cell = 0; cell < 3600; ++cell)
            arctic.bands[0][cell] = cell % 360 + 0.5;
        const QString path = arctic.write(folder_.filePath("arctic.tif"));
        const ProjectionPtr polar = projectionFrom("EPSG:3995"); // Greenwich points down.
        VERIFY_NEAR(firstBandOn({polar, {-2e5, 4e5, 0, 2e5, 0, -4e5}, 1, 1}, path)[0], 180, 0.01);
        const std::vector<double> quarters = firstBandOn({polar, {-4e5, 4e5, 0, 4e5, 0, -4e5}, 2, 2}, path);
        const std::array<double, 4> middles{225, 135, 315, 45};
        for (int cell = 0; cell < 4; ++cell)
            VERIFY_NEAR(quarters[cell], middles.at(cell), 0.01);
    }
};

AEROFUSE_TEST(RealProjectionsTest)
#include "real_projections_test.moc"
