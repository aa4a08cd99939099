#include "qgis_process.h"
#include "suite.h"

#include <QTemporaryDir>

using namespace aerofuse;

class InterfaceTest : public QObject {
    Q_OBJECT

    static constexpr const char* listing = AEROFUSE_SOURCE_DIR "/metadata/interface.txt";

    static QByteArray contentsOf(const QString& path) {
        QFile file(path);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }

private slots:
    void theProviderIsAsListed() {
        const test::Exit checked = test::runPyqgis("../../scripts/interface.py", {"check", listing});
        VERIFY_EXIT(checked, 0);
    }

    void aBreakCannotBeListedAway() {
        const QByteArray released = contentsOf(listing)
                                        .replace("aerofuse:fuse INPUT required\n", "")
                                        .replace("aerofuse:fuse SEED ", "aerofuse:fuse OLD_SEED ") +
                                    "aerofuse:fuse METHOD choice magic\n";
        const QTemporaryDir folder;
        QFile file(folder.filePath("interface.txt"));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(released) > 0 && file.flush());
        const test::Exit added = test::runPyqgis("../../scripts/interface.py", {"add", file.fileName()});
        VERIFY_EXIT(added, 1);
        VERIFY_MENTIONS(added.out, "lost: aerofuse:fuse METHOD choice magic");
        VERIFY_MENTIONS(added.out, "newly required: aerofuse:fuse INPUT");
        VERIFY_MENTIONS(added.out, "new and not optional: aerofuse:fuse SEED");
        QCOMPARE(contentsOf(file.fileName()), released);
    }
};

AEROFUSE_TEST(InterfaceTest)
#include "interface_test.moc"
