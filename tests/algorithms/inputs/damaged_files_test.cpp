#include "core/stats/random.h"
#include "damage.h"
#include "example_runs.h"
#include "suite.h"

#include <cpl_conv.h>

#include <QDir>
#include <QProcess>

using namespace aerofuse;
using namespace aerofuse::test;

/// A thousand files that are cut short, have bits flipped, or have pieces moved, zeroed or inserted.
class DamagedFilesTest : public QObject {
    Q_OBJECT

    struct Sample {
        QString file;
        QString algorithm;
        QString parameter = "INPUT";
    };
    /// The last is a model that another program has rewritten, which has no seal.
    const std::vector<Sample> samples_{{"matchups.csv", "fitvna"},
                                       {"matchups.csv", "importmonitors"},
                                       {"rows.zip", "importmonitors"},
                                       {"rows.csv.gz", "fitvna"},
                                       {"rows.xlsx", "fitvna"},
                                       {"monitors.gpkg", "fitvna"},
                                       {"aod.tif", "regrid"},
                                       {"aod.tif", "importgrid"},
                                       {"stack.nc", "regrid"},
                                       {"merra.nc", "importgrid"},
                                       {"mercator.ncf", "importgrid"},
                                       {"maiac/west.hdf", "importgrid"},
                                       {"cams.grib", "importgrid"},
                                       {"cmaq.nc", "describe", "MODEL"},
                                       {"unsealed.nc", "describe", "MODEL"}};

    static QByteArray damaged(QByteArray bytes, Random random) {
        const auto anywhere = [&] { return random.index(bytes.size()); };
        const int length = 1 + random.index(1 << (1 + random.index(9)));
        const int at = anywhere();
        switch (random.index(6)) {
        case 0:
            return bytes.left(at);
        case 1:
            return bytes.replace(at, length, bytes.mid(anywhere(), length));
        case 2:
            return bytes.insert(at, bytes.mid(anywhere(), length));
        case 3:
            return bytes.replace(at, length, QByteArray(length, random.index(2) == 0 ? '\0' : '\xFF'));
        default:
            for (int flips = 1 + random.index(8); flips > 0; --flips) {
                char& byte = bytes.data()[anywhere()];
                byte = static_cast<char>(byte ^ (1 << random.index(8)));
            }
            return bytes;
        }
    }

    Outcome runOn(const Sample& sample, const QString& file, const QTemporaryDir& folder) const {
        const ExampleRun& example = examples_.of(sample.algorithm);
        QVariantMap parameters = example.into(folder.filePath("out"));
        parameters[sample.parameter] = sample.algorithm.startsWith("import") ? QVariant(QStringList{file}) : file;
        if (sample.file.endsWith(".ncf"))
            parameters["VARIABLE"] = "ANO3J";
        if (sample.algorithm == "describe")
            parameters = {{"MODEL", file}, {"OUTPUT", folder.filePath("out/parameters.csv")}};
        return runAlgorithm(sample.algorithm, parameters);
    }

    ExampleRuns examples_;

private slots:
    void initTestCase() {
        const auto path = [&](const char* name) { return examples_.path(name); };
        QCOMPARE(QProcess::execute(AEROFUSE_PYTHON,
                                   {AEROFUSE_SOURCE_DIR "/tests/algorithms/fixtures/grid_samples.py", path("")}),
                 0);
        for (const QString& packed : {"/vsizip/" + path("rows.zip/rows.csv"), "/vsigzip/" + path("rows.csv.gz")})
            QCOMPARE(CPLCopyFile(qPrintable(packed), qPrintable(path("matchups.csv"))), 0);
        mustRun("match", {{"INPUT", path("monitors.gpkg")}, {"GRIDS", path("aod.tif")}, {"OUTPUT", path("rows.xlsx")}});
        mustRun("regrid", {{"INPUT", path("aod.tif")}, {"OUTPUT", path("stack.nc")}});
        constexpr int sealBytes = 40;
        writeText(path("unsealed.nc"), readBytes(path("cmaq.nc")).chopped(sealBytes));
        for (const Sample& sample : samples_) {
            const Outcome whole = runOn(sample, examples_.path(sample.file), QTemporaryDir());
            VERIFY_SUCCEEDED(whole);
        }
    }

    void aGeoPackageIsNeverReadInPart() {
        const QTemporaryDir folder;
        mustRun("simulate", {{"SITES", 40}, {"DAYS", 20}, {"COLUMNS", 6}, {"ROWS", 6}, {"OUTPUT", folder.path()}});
        QByteArray bytes = readBytes(folder.filePath("monitors.gpkg"));
        constexpr int page = 4096;
        bytes.replace(bytes.lastIndexOf("2020-06-15") / page * page, page, QByteArray(page, '\0'));
        const QString file = writeText(folder.filePath("holed.gpkg"), bytes);
        VERIFY_MENTIONS(runOn({"", "fitvna"}, file, folder).error, "It is damaged");
        VERIFY_MENTIONS(runOn({"", "importmonitors"}, file, folder).error, "It is damaged");
        QVariantMap covariate = examples_.of("buffercovariates").into(folder.filePath("out"));
        covariate.insert({{"FEATURES", file}, {"STATISTIC", "count"}, {"RADII", "400000"}});
        VERIFY_MENTIONS(runAlgorithm("buffercovariates", covariate).error, "is damaged");
    }

    void isReadOrRefusedByName_data() {
        QTest::addColumn<int>("number");
        const int perSample = 67;
        for (int number = 0; number < perSample * static_cast<int>(samples_.size()); ++number) {
            constexpr int overrunsAText = 809;
            constexpr int freesUnsetPointers = 119;
            if (number / samples_.size() % damageStride() == 0 || number == overrunsAText ||
                number == freesUnsetPointers)
                QTest::addRow("%d-%s", number, qPrintable(samples_[number % samples_.size()].file)) << number;
        }
    }
    void isReadOrRefusedByName() {
        QFETCH(int, number);
        const Sample& sample = samples_[number % samples_.size()];
        const QTemporaryDir folder;
        const QByteArray whole = readBytes(examples_.path(sample.file));
        const QString name = QFileInfo(sample.file).fileName();
        const QString file = writeText(folder.filePath(name), damaged(whole, Random(number)));
        allowSeconds(20);
        const Outcome outcome = runOn(sample, file, folder);
        allowSeconds(0);
        if (!outcome.ok) {
            VERIFY_MENTIONS(outcome.error, name);
            QVERIFY(!QFile::exists(folder.filePath("out")));
        } else if (sample.parameter == "MODEL") { // The damage was to bytes that mean nothing.
            const Rows described = outcome.rows("OUTPUT");
            QCOMPARE(described, runOn(sample, examples_.path(sample.file), folder).rows("OUTPUT"));
        }
    }
};

AEROFUSE_TEST(DamagedFilesTest)
#include "damaged_files_test.moc"
