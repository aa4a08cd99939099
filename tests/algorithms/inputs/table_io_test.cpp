#include "algorithms/inputs/table_parameters.h"
#include "algorithms/outputs/monitor_output.h"
#include "core/base/errors.h"
#include "harness.h"
#include "suite.h"

#include <cpl_string.h>
#include <gdal_utils.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QTemporaryDir>

using namespace aerofuse;
using namespace aerofuse::test;

namespace {

class CopyTable final : public AlgorithmOf<CopyTable> {
    Listing listing() const override { return {"copytable", "Copy", Group::prepare, "copy", "Copies."}; }
    void declareParameters() override {
        declareTableParameters(*this, "Table", "A table.");
        declare(new QgsProcessingParameterBoolean("FAIL", "Fail", false), "Fails after writing.");
        declareTableOutput(*this, "OUTPUT", "Copy", RowGeometry::points, "The copy.");
        declareTableOutput(*this, "OUTPUT_AGAIN", "Again", RowGeometry::points, "Another copy.", optional);
    }
    void execute(Run& run) const override {
        TableOutput output(run, "OUTPUT");
        TableOutput again(run, "OUTPUT_AGAIN");
        const InputTable input = readInputTable(run, {});
        writeMonitors(output, input, run.task());
        writeMonitors(again, input, run.task());
        if (run.flag("FAIL"))
            throw InputError("Failed late.");
    }
};

} // namespace

class TableIoTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> folder_;
    QString clean_;
    const QString expected_ = "007 2004-06-01 -86.815 33.553 11.6;Bé 2004-06-13 -84.28 33.9 ;";

    QString path(const QString& name) const { return folder_->filePath(name); }

    static Outcome copy(const QVariant& input, const QVariant& output = "TEMPORARY_OUTPUT", QVariantMap more = {}) {
        more["INPUT"] = input;
        more["OUTPUT"] = output;
        return runAlgorithm(CopyTable(), more);
    }

    static QString summary(const Outcome& outcome) {
        QString rows = outcome.error;
        for (const QVariantMap& row : outcome.ok ? outcome.rows("OUTPUT") : Rows())
            rows += QString("%1 %2 %3 %4 %5;")
                        .arg(row["site"].toString(), row["date"].toString())
                        .arg(row["$x"].toDouble())
                        .arg(row["$y"].toDouble())
                        .arg(row["value"].toString());
        return rows;
    }

    /// Runs ogr2ogr.
    QString translate(const QString& source, const QString& name, const QByteArray& arguments) const {
        const CPLStringList list(CSLTokenizeString(arguments.constData()));
        GDALVectorTranslateOptions* options = GDALVectorTranslateOptionsNew(const_cast<char**>(list.List()), nullptr);
        GDALDatasetH input = GDALOpenEx(qPrintable(source), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
        GDALClose(GDALVectorTranslate(qPrintable(path(name)), nullptr, 1, &input, options, nullptr));
        GDALClose(input);
        GDALVectorTranslateOptionsFree(options);
        return path(name);
    }

private slots:
    void init() {
        startQgis();
        folder_ = std::make_unique<QTemporaryDir>();
        clean_ = writeText(path("clean.csv"), "site,date,lon,lat,pm25,fid\n007,2004-06-01,-86.815,33.553,11.6,4\n"
                                              "Bé,2004-06-13,-84.28,33.9,,4\n");
    }

    void readsWhatGdalCannot() {
        const QString odd =
            writeText(path("odd.dat"), "June, by site\r\n\r\nSITE;Date;LON;LAT;PM2.5\r\n"
                                       "007;1/6/2004;-86,815;33,553;11,6\r\nB\xE9;13/6/2004;-84,28;33,9;-999\r\n");
        QCOMPARE(summary(copy(odd, "memory:", {{"VALUE_FIELD", "pm2.5"}})), expected_);
    }

    void readsBackEveryFormat() {
        for (const QString suffix : {"csv", "tsv", "gpkg", "shp", "geojson", "xlsx", "ods", "sqlite", "fgb"}) {
            const Outcome written = copy(clean_, path("out." + suffix));
            VERIFY_SUCCEEDED(written);
            QCOMPARE(written.results["OUTPUT"].toString(), path("out." + suffix));
            QVERIFY(!written.results.contains("OUTPUT_AGAIN"));
            QCOMPARE(suffix + summary(copy(path("out." + suffix))), suffix + expected_);
        }
        QCOMPARE(readBytes(path("out.csv")), QByteArray("site,date,value,lon,lat,pm25,fid\n"
                                                        "007,2004-06-01,11.6,-86.815,33.553,11.6,4\n"
                                                        "Bé,2004-06-13,,-84.28,33.9,,4\n"));
        const Rows rows = readRows(path("out.gpkg"));
        QCOMPARE(rows.at(1)["fid"].toInt(), 4);
        QCOMPARE(rows.at(0)["date"], QVariant(QDate(2004, 6, 1)));
    }

    void readsWorkbooksWithTitlesAndArchives() {
        const QString titled =
            writeText(path("titled.csv"), "Report,b,c,d,e\nsite,date,lon,lat,value\n"
                                          "007,38139,-86.815,33.553,11.6\nBé,38151,-84.28,33.9,NA\n");
        QCOMPARE(summary(copy(translate(titled, "titled.xlsx", "-f XLSX"))), expected_);
        QCOMPARE(CPLCopyFile(qPrintable("/vsizip/" + path("a.zip/in.csv")), qPrintable(clean_)), 0);
        QCOMPARE(summary(copy(path("a.zip"))), expected_);
        QCOMPARE(CPLCopyFile(qPrintable("/vsigzip/" + path("a.csv.gz")), qPrintable(clean_)), 0);
        QCOMPARE(summary(copy(path("a.csv.gz"))), expected_);
        VERIFY_MENTIONS(copy(writeText(path("cut.csv.gz"), readBytes(path("a.csv.gz")).chopped(20))).error,
                        "cut short");
    }

    void readsLoadedLayers() {
        const QString digits = writeText(path("digits.csv"), "site,date,e,n,value\n007,2004-06-01,500000,0,1\n"
                                                             "008,2004-06-01,500000,0,2\n");
        QgsVectorLayer layer(QUrl::fromLocalFile(digits).toString() + "?type=csv&xField=e&yField=n&crs=EPSG:32616",
                             "digits", "delimitedtext");
        QCOMPARE(summary(copy(QVariant::fromValue(&layer))), QString("007 2004-06-01 -87 0 1;008 2004-06-01 -87 0 2;"));
        QVERIFY(layer.setSubsetString("value > 1"));
        QCOMPARE(copy(QVariant::fromValue(&layer)).rows("OUTPUT").size(), 1U);
    }

    void readsOnlySelectedFeaturesAndLoadsTheResult() {
        QgsProject project;
        auto* layer = new QgsVectorLayer(clean_, "monitors", "ogr");
        project.addMapLayer(layer);
        layer->selectByExpression("site = '007'");
        QgsProcessingContext context;
        context.setProject(&project);
        QgsProcessingFeedback feedback;
        bool ok = false;
        const std::unique_ptr<QgsProcessingAlgorithm> algorithm(CopyTable().create());
        algorithm->run(
            {{"INPUT", QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer->id(), true))},
             {"OUTPUT", QVariant::fromValue(QgsProcessingOutputLayerDefinition(path("one.gpkg"), &project))}},
            context, &feedback, &ok);
        QVERIFY2(ok, qPrintable(feedback.textLog()));
        QCOMPARE(readRows(path("one.gpkg")).size(), 1U);
        QCOMPARE(context.layersToLoadOnCompletion().keys(), QList<QString>{path("one.gpkg")});
    }

    void convertsCoordinates() {
        VERIFY_SUCCEEDED(copy(clean_, path("wgs.gpkg")));
        const QString utm = translate(path("wgs.gpkg"), "utm.shp", "-t_srs EPSG:32616 -lco ENCODING=UTF-8");
        QCOMPARE(summary(copy(utm)), expected_);
        for (const QString suffix : {"shp", "shx", "dbf", "cpg"})
            QVERIFY(QFile::copy(path("utm." + suffix), path("bare." + suffix)));
        VERIFY_MENTIONS(copy(path("bare.shp")).error, "no CRS. Set INPUT_CRS");
        QCOMPARE(summary(copy(path("bare.shp"), "memory:", {{"INPUT_CRS", "EPSG:32616"}})), expected_);
        VERIFY_MENTIONS(
            copy(translate(path("bare.shp"), "bare.gpkg", "-f GPKG -unsetFid -select site,date,value")).error,
            "INPUT_CRS");
        VERIFY_MENTIONS(copy(clean_, "memory:", {{"INPUT_CRS", "EPSG:32616"}}).error, "look like degrees");
        VERIFY_MENTIONS(copy(clean_, "memory:", {{"INPUT_CRS", "EPSG:1"}}).error, "is not a CRS");
    }

    void writesTheTruePositionToText() {
        const QString swapped = writeText(path("swapped.csv"), "site,date,lon,lat,value\na,2004-06-01,36.6,116.9,1\n");
        VERIFY_SUCCEEDED(copy(swapped, path("out.csv"), {{"X_FIELD", "lat"}, {"Y_FIELD", "lon"}}));
        QCOMPARE(summary(copy(path("out.csv"))), QString("a 2004-06-01 116.9 36.6 1;"));
    }

    void replacesOnlyItsOwnLayer() {
        const QString file = path("all.gpkg");
        const auto layer = [&](const QString& name) {
            return "ogr:dbname='" + file + "' table=\"" + name + "\" (geom)";
        };
        VERIFY_SUCCEEDED(copy(clean_, layer("first")));
        VERIFY_MENTIONS(copy(file, layer("FIRST")).error, "also an input");
        for (int time = 0; time < 2; ++time) {
            const Outcome outcome = copy(file + "|layername=first", file, {{"OUTPUT_AGAIN", layer("third")}});
            QCOMPARE(summary(outcome), expected_);
            QCOMPARE(outcome.results["OUTPUT"].toString(), file + "|layername=all");
        }
        for (const QString name : {"first", "all", "third"})
            QCOMPARE(readRows(file + "|layername=" + name).size(), 2U);
        VERIFY_MENTIONS(copy(clean_, file, {{"OUTPUT_AGAIN", file}}).error, "another output");
    }

    void leavesNothingAfterAFailure() {
        for (const QString name : {"out.shp", "out.gpkg", "out.csv"})
            VERIFY_MENTIONS(copy(clean_, path(name), {{"FAIL", true}}).error, "Failed late");
        VERIFY_MENTIONS(copy(clean_, clean_).error, "also an input");
        VERIFY_MENTIONS(copy(path("absent.csv"), path("out.gpkg")).error, "absent.csv'. There is no such file");
        VERIFY_MENTIONS(copy(clean_, path("out.gpkg"), {{"SITE_FIELD", "sight"}}).error,
                        "no field 'sight'. Correct SITE_FIELD. Its fields are 'site', 'date'");
        QCOMPARE(folderEntries(folder_->path()), QStringList{"clean.csv"});
    }

    void takesAnEncodingOnlyForTextFiles() {
        const QString file =
            writeText(path("polish.csv"), "site,date,lon,lat,value\n\xA3\xF3\x64\x9F,2004-06-01,19.5,51.8,3\n");
        const QVariantMap encoding{{"ENCODING", "Windows-1250"}};
        const Outcome ofText = copy(file, "TEMPORARY_OUTPUT", encoding);
        QCOMPARE(summary(ofText), QString("Łódź 2004-06-01 19.5 51.8 3;"));
        VERIFY_MENTIONS(ofText.log, "The table is Windows-1250 text");
        VERIFY_SUCCEEDED(copy(clean_, path("layer.gpkg")));
        VERIFY_MENTIONS(copy(path("layer.gpkg"), "TEMPORARY_OUTPUT", encoding).warnings, "ENCODING is ignored");
    }
};

AEROFUSE_TEST(TableIoTest)
#include "table_io_test.moc"
