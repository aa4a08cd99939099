#include "qgis_process.h"
#include "suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace aerofuse;

class FusionWorkflowTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() {
        const test::Exit simulated = test::processAlgorithm("simulate", {"OUTPUT=" + folder_.filePath("data")});
        VERIFY_EXIT(simulated, 0);
    }

    void fusedMapsBeatTheChemicalModel() {
        const QDir data(folder_.filePath("data"));
        const QDir maps(folder_.filePath("maps"));
        const test::Exit fused = test::processAlgorithm(
            "fuse", {"INPUT=" + data.filePath("monitors.gpkg"), "SOURCES=" + data.filePath("cmaq.tif"),
                     "SOURCES=" + data.filePath("aod.tif"), "FOLDS=2", "CHAINS=1", "DRAWS=100",
                     "OUTPUT=" + maps.filePath("mean.tif"), "OUTPUT_LOWER=" + maps.filePath("lower.tif"),
                     "OUTPUT_UPPER=" + maps.filePath("upper.tif")});
        VERIFY_EXIT(fused, 0);
        const test::Exit report = test::runProgram(
            AEROFUSE_PYTHON, {AEROFUSE_SOURCE_DIR "/scripts/demo_report.py", data.path(), maps.path()});
        VERIFY_EXIT(report, 0);
        const auto rmseOf = [&](const QString& label) {
            return QRegularExpression(label + " +([0-9.]+)").match(report.out).captured(1).toDouble();
        };
        VERIFY_BETWEEN(rmseOf("fused"), 0.1, 0.8 * rmseOf("raw CMAQ"));
    }
};

AEROFUSE_TEST(FusionWorkflowTest)
#include "fusion_test.moc"
