#include "algorithms/io/staged_outputs.h"
#include "suite.h"

#include <QDir>
#include <QTemporaryDir>

using namespace aerofuse;

class StagedOutputsTest : public QObject {
    Q_OBJECT
    static void put(const QString& path, const QByteArray& content) {
        QFile file(path);
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(content);
    }
    static QByteArray contentOf(const QString& path) {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }
    static QStringList entriesOf(const QTemporaryDir& folder) {
        return QDir(folder.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    }

private slots:
    void failedRunLeavesTheEarlierFile() {
        const QTemporaryDir folder;
        put(folder.filePath("map.tif"), "earlier");
        {
            StagedOutputs outputs;
            put(outputs.stage(folder.filePath("map.tif")), "half");
        }
        QCOMPARE(contentOf(folder.filePath("map.tif")), QByteArray("earlier"));
        QCOMPARE(entriesOf(folder), QStringList{"map.tif"});
    }

    void commitReplacesTheFileAndItsStaleStatistics() {
        const QTemporaryDir folder;
        put(folder.filePath("map.tif"), "earlier");
        put(folder.filePath("map.tif.aux.xml"), "statistics");
        StagedOutputs outputs;
        put(outputs.stage(folder.filePath("map.tif")), "new");
        outputs.commit();
        QCOMPARE(contentOf(folder.filePath("map.tif")), QByteArray("new"));
        QCOMPARE(entriesOf(folder), QStringList{"map.tif"});
    }

    void refusesToReplaceAnInputOrAnotherOutput() {
        const QTemporaryDir folder;
        put(folder.filePath("in.tif"), "input");
        StagedOutputs outputs;
        outputs.protectInput(folder.filePath("in.tif"));
        outputs.stage(folder.filePath("out.tif"));
        VERIFY_MENTIONS(test::errorOf([&] { outputs.stage(folder.filePath("out.tif")); }), "Two outputs");
        VERIFY_MENTIONS(test::errorOf([&] { outputs.stage(folder.filePath("./in.tif")); }), "also an input");
    }
};

AEROFUSE_TEST(StagedOutputsTest)
#include "staged_outputs_test.moc"
