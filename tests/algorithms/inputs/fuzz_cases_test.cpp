#include "fuzz_targets.h"
#include "harness.h"
#include "suite.h"

#include <QDir>

using namespace aerofuse::test;

/// Replays tests/fuzz: the fuzzers' starting points, and everything that they have found.
class FuzzCasesTest : public QObject {
    Q_OBJECT

    const QMap<QString, void (*)(std::string_view)> targets_{
        {"table", fuzzTable}, {"date", fuzzDate}, {"bands", fuzzBands}, {"model", fuzzModel}};

private slots:
    void isReadOrRefused_data() {
        QTest::addColumn<QString>("target");
        QTest::addColumn<QByteArray>("bytes");
        for (const QString& target : targets_.keys()) {
            const QFileInfoList files = QDir(AEROFUSE_SOURCE_DIR "/tests/fuzz/" + target).entryInfoList(QDir::Files);
            QVERIFY(!files.isEmpty());
            for (const QFileInfo& file : files)
                QTest::newRow(qPrintable(target + "/" + file.fileName())) << target << readBytes(file.filePath());
        }
    }
    void isReadOrRefused() {
        QFETCH(QString, target);
        QFETCH(QByteArray, bytes);
        QCOMPARE(errorOf([&] { targets_[target](bytes.toStdString()); }), "");
    }
};

AEROFUSE_TEST(FuzzCasesTest)
#include "fuzz_cases_test.moc"
