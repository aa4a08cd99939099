#include "qgis_process.h"
#include "suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace aerofuse;

class ManualTest : public QObject {
    Q_OBJECT

    static QString page(const QString& name) {
        return QString::fromUtf8(test::contentOf(AEROFUSE_SOURCE_DIR "/docs/" + name));
    }

private slots:
    void theTutorialsCommandsRun() {
        const QTemporaryDir folder;
        QString script =
            "set -e; cd \"$1\"; qgis_process() { '" AEROFUSE_SOURCE_DIR "/scripts/qgis_process.sh' \"$@\"; }\n";
        const QRegularExpression block("```sh\n(.*?)```", QRegularExpression::DotMatchesEverythingOption);
        for (auto blocks = block.globalMatch(page("tutorial.md")); blocks.hasNext();)
            script += blocks.next().captured(1);
        const test::Exit ran = test::runProgram("bash", {"-c", script, "tutorial", folder.path()});
        VERIFY_EXIT(ran, 0);
        VERIFY_MENTIONS(ran.out, "Away from monitors, expect");
        for (const char* name : {"pm25.tif", "report.html", "days.tif", "exposure.csv", "cohort_pm25.csv"})
            QVERIFY2(QFileInfo(folder.filePath(name)).size() > 100, name);
    }

    void theReferenceIsThatOfTheProvider() {
        const test::Exit printed = test::runPyqgis("../../scripts/reference.py");
        VERIFY_EXIT(printed, 0);
        QVERIFY2(printed.out == page("reference.md"), "docs/reference.md is out of date: run './run docs reference'.");
    }
};

AEROFUSE_TEST(ManualTest)
#include "manual_test.moc"
