#include "core/io/staging/staged_outputs.h"
#include "core/io/tables/table_writers.h"
#include "example_runs.h"
#include "suite.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDir>
#include <QSysInfo>

#ifdef Q_OS_UNIX
#include <sys/stat.h>
#endif

using namespace aerofuse;
using namespace aerofuse::test;

class StagedOutputsTest : public QObject {
    Q_OBJECT

    QString path(const QString& name) const { return folder_->filePath(name); }
    QStringList entries() const { return folderEntries(folder_->path()); }

    /// Rows 0 to `count` − 1, in a field whose name a careless copy would take for the key.
    static void writeLayer(const QString& file, const QString& layer, int count) {
        const auto row = [](int index) { return OutputRow{{index, QString("é")}, LonLat{1, 2}}; };
        writeOgrTable({{{"fid", FieldType::integer}, {"Mixed Case", FieldType::text}}, RowGeometry::points, count, row},
                      file, file.endsWith("gpkg") ? "GPKG" : "SQLite", layer, Task(1));
    }

    static QString refusal(const QString& input, const QString& output) {
        return errorOf([&] {
            StagedOutputs outputs;
            outputs.protectInput(input);
            outputs.stage(output);
        });
    }

    std::unique_ptr<QTemporaryDir> folder_;

private slots:
    void init() {
        startQgis();
        folder_ = std::make_unique<QTemporaryDir>();
    }

    void commitRemovesStaleSidecarsButKeepsStyles() {
        for (const char* name : {"map.tif", "map.tif.aux.xml", "map.tif.ovr", "map.tif.msk", "map.qml", "a.shp",
                                 "a.qix", "a.prj", "b.csvt", "c.gpkg-wal"})
            writeText(path(name), "earlier");
        StagedOutputs outputs;
        for (const char* name : {"map.tif", "a.shp", "b.csv"})
            writeText(outputs.stage(path(name)), "new");
        writeText(outputs.stageContainer(path("c.gpkg"), "c"), "new");
        outputs.commit(Task(1));
        QCOMPARE(readBytes(path("map.tif")), "new");
        QCOMPARE(entries(), QStringList({"a.shp", "b.csv", "c.gpkg", "map.qml", "map.tif"}));
    }

    void aFailedRenameUndoesTheOthers() {
        writeText(path("a.tif"), "earlier");
        writeText(path("a.tif.aux.xml"), "statistics");
        StagedOutputs outputs;
        for (const char* name : {"a.tif", "b.tif", "c.tif"})
            writeText(outputs.stage(path(name)), "new");
        QDir().mkpath(path("c.tif/in the way"));
        VERIFY_MENTIONS(errorOf([&] { outputs.commit(Task(1)); }), "c.tif");
        QCOMPARE(readBytes(path("a.tif")), "earlier");
        QCOMPARE(entries(), QStringList({"a.tif", "a.tif.aux.xml", "c.tif"}));
    }

    void findsTheFilesBehindASource() {
        for (const char* name : {"in.tif", "in.nc", "in.zip", "in.shp", "in.dbf"})
            writeText(path(name), "input");
        writeText(
            path("in.vrt"),
            "<VRTDataset rasterXSize='1' rasterYSize='1'><VRTRasterBand band='1'><SimpleSource>"
            "<SourceFilename relativeToVRT='1'>in.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>");
        for (const auto& [source, file] :
             std::vector<std::pair<QString, QString>>{{path("in.tif"), "./in.tif"},
                                                      {path("in.vrt"), "in.tif"},
                                                      {"NETCDF:\"" + path("in.nc") + "\":pm", "in.nc"},
                                                      {"NETCDF:" + path("in.nc") + ":pm", "in.nc"},
                                                      {"/vsizip/" + path("in.zip/a/b.tif"), "in.zip"},
                                                      {path("in.dbf|subset=x > 1"), "in.shp"}})
            QVERIFY2(refusal(source, path(file)).contains("also an input"), qPrintable(source));
        QCOMPARE(refusal(path("in.shp"), path("in.csv")), "");
    }

#ifdef Q_OS_UNIX
    void linksHideNeitherAnInputNorAnotherOutput() {
        writeText(path("in.tif"), "input");
        QVERIFY(QFile::link(path("in.tif"), path("link.tif")) && QFile::link(folder_->path(), path("again")));
        VERIFY_MENTIONS(refusal(path("in.tif"), path("link.tif")), "also an input");
        VERIFY_MENTIONS(refusal(path("link.tif"), path("again/in.tif")), "also an input");
        StagedOutputs outputs;
        outputs.stage(path("new/out.shp"));
        VERIFY_MENTIONS(errorOf([&] { outputs.stage(path("again/new/out.shp")); }), "Two outputs");
        VERIFY_MENTIONS(errorOf([&] { outputs.stage(path("new/out.dbf")); }), "Two outputs");
    }

    void aPipeIsNotReplaced() {
        QCOMPARE(mkfifo(qPrintable(path("pipe.csv")), 0600), 0);
        VERIFY_MENTIONS(refusal({}, path("pipe.csv")), "device or a pipe");
    }
#endif

    void aLayerAddedDuringTheRunSurvives() {
        for (const QString& file : {path("all.gpkg"), path("all.sqlite")}) {
            writeLayer(path("alone." + QFileInfo(file).suffix()), "result", 3);
            writeLayer(file, "result", 1);
            StagedOutputs outputs;
            writeLayer(outputs.stageContainer(file, "result"), "result", 3);
            writeLayer(file, "meanwhile", 2);
            outputs.commit(Task(1));
            QCOMPARE(readRows(file + "|layername=meanwhile").size(), 2U);
            QCOMPARE(readRows(file + "|layername=result"), readRows(path("alone." + QFileInfo(file).suffix())));
            VERIFY_MENTIONS(refusal({}, file), "layers would be lost");
        }
    }

    void aGeoPackageThatIsOpenKeepsItsConnectionAndItsRecentChanges() {
        const QString file = path("open.gpkg");
        writeLayer(file, "edited", 2);
        writeLayer(file, "result", 1);
        GDALDatasetUniquePtr editor(GDALDataset::Open(qPrintable(file), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
        editor->ReleaseResultSet(editor->ExecuteSQL("PRAGMA journal_mode=WAL", nullptr, nullptr));
        const auto addRow = [&] { editor->ExecuteSQL("INSERT INTO edited (fid) VALUES (9)", nullptr, nullptr); };
        addRow();
        QVERIFY(QFileInfo(file + "-wal").size() > 0);
        // A cancel at each check in turn, since their number depends on GDAL's version.
        int checks = 0;
        for (bool cancelled = true; cancelled; ++checks) {
            struct : Feedback {
                void info(const std::string& /*message*/) override {}
                void warning(const std::string& /*message*/) override {}
                void progress(double /*fraction*/) override {}
                bool cancelled() override { return --checksLeft < 0; }
                int checksLeft = 0;
            } feedback;
            feedback.checksLeft = checks;
            StagedOutputs outputs;
            writeLayer(outputs.stageContainer(file, "result"), "result", 30);
            const QString error = errorOf([&] { outputs.commit(Task(feedback)); });
            cancelled = !error.isEmpty();
            QCOMPARE(error, cancelled ? "Cancelled." : "");
            QCOMPARE(readRows(file + "|layername=result").size(), cancelled ? 1U : 30U);
        }
        QVERIFY(checks > 1);
        addRow();
        editor.reset();
        QCOMPARE(readRows(file + "|layername=edited").size(), 4U);
        QCOMPARE(readRows(file + "|layername=result").size(), 30U);
    }

    void onlyTheFoldersOfDeadRunsAreRemoved() {
        const auto plant = [&](const QString& name, const QString& host) {
            QDir().mkpath(path(".aerofuse-unfinished-" + name + "/new"));
            writeText(path(".aerofuse-unfinished-" + name + "/lock"), "2147483000\nqgis\n" + host.toUtf8() + "\n");
        };
        StagedOutputs living;
        const QString unfinished = writeText(living.stage(path("a.tif")), "half");
        plant("killed", QSysInfo::machineHostName());
        plant("remote", "another-machine");
        StagedOutputs().stage(path("b.tif"));
        QVERIFY(QFile::exists(unfinished));
        living.commit(Task(1));
        QCOMPARE(entries(), QStringList({".aerofuse-unfinished-remote", "a.tif"}));
    }
};

AEROFUSE_TEST(StagedOutputsTest)
#include "staged_outputs_test.moc"
