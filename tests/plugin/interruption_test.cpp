#include "qgis_process.h"
#include "suite.h"

#include <QTemporaryDir>

using namespace aerofuse;

class InterruptionTest : public QObject {
    Q_OBJECT

private slots:
    void killsAndOtherRunsLeaveOutputsIntact() {
        const QTemporaryDir folder;
        const test::Exit ran = test::runPyqgis("interrupt_runs.py", {folder.path()});
        VERIFY_EXIT(ran, 0);
        VERIFY_MENTIONS(ran.out, "Killed 20 times");
    }
};

AEROFUSE_TEST(InterruptionTest)
#include "interruption_test.moc"
