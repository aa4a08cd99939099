#include "qgis_process.h"
#include "suite.h"

using namespace aerofuse;

/// A few of the cases of `./run worlds`.
class WorldsTest : public QObject {
    Q_OBJECT

private slots:
    void dirtyDataGivesSoundMapsAndWarnings() {
        REQUIRE_REAL_DATA("../cases/worlds.py");
        const test::Exit ran =
            test::runPyqgis("../../scripts/check_worlds.py", {"--seeds", "3", "broken_sensor", "drifting", "plume",
                                                              "zero_band", "cold_mountains", "cities_only"});
        VERIFY_EXIT(ran, 0);
        VERIFY_MENTIONS(ran.out, "`cities_only` | applicable at the monitors");
    }
};

AEROFUSE_TEST(WorldsTest)
#include "worlds_test.moc"
