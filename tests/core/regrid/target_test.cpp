#include "core/regrid/target.h"
#include "grid_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class TargetTest : public QObject {
    Q_OBJECT
    const Lattice metric_ = northUp(flatMetres, {1000, 37000}, 12000, 3, 3);
    TargetSettings settings_;

    Target chosen(const std::vector<Lattice>& lattices) const {
        std::vector<StackPtr> sources;
        sources.reserve(lattices.size());
        for (const Lattice& lattice : lattices)
            sources.push_back(listedStack(lattice, {}));
        return chooseTarget(settings_, sources, Task());
    }
    QString refusal(const std::vector<Lattice>& lattices) const {
        return errorOf([&] { chosen(lattices); });
    }
    static Ring outline(Box box) {
        return {{box.west, box.south}, {box.east, box.south}, {box.east, box.north}, {box.west, box.north}};
    }

private slots:
    void init() { settings_ = {}; }

    void takesTheSourceThatIsFinestOnTheGround() {
        const Lattice halfDegree = northUp(degrees, {0, 1}, 0.5, 2, 2);
        const Lattice hundredthDegree = northUp(degrees, {0, 1}, 0.01, 90, 90);
        QVERIFY(chosen({halfDegree, metric_}).lattice == metric_);
        QVERIFY(chosen({metric_, hundredthDegree}).lattice == hundredthDegree);
    }

    void aCellSizeDividesTheSourcesArea() {
        settings_.cellSize = 5000;
        QVERIFY(chosen({metric_}).lattice == northUp(flatMetres, {1000, 37000}, 5000, 8, 8));
    }

    void anExtentKeepsTheSourcesCellsUnlessASizeIsGiven() {
        settings_.extent = {14000, 2000, 26000, 20000};
        QVERIFY(chosen({metric_}).lattice == northUp(flatMetres, {13000, 25000}, 12000, 2, 2));
        settings_.cellSize = 6000;
        QVERIFY(chosen({metric_}).lattice == northUp(flatMetres, {14000, 20000}, 6000, 2, 3));
    }

    void anotherSystemKeepsTheSizeOnTheGround() {
        settings_.crs = degrees;
        const Lattice lattice = chosen({metric_}).lattice;
        QCOMPARE(lattice.affine[1], 0.12);
        QCOMPARE(lattice.columns, 4); // From 0 to 0.48, around 0.01 to 0.37.
    }

    void anExtentMayCrossTheSeamOfAGlobalSource() {
        settings_.extent = {-10, 40, 5, 50};
        QVERIFY(chosen({northUp(degrees, {0, 90}, 1, 360, 180)}).lattice == northUp(degrees, {-10, 50}, 1, 15, 10));
    }

    void aReferenceIsCroppedButNeverExtended() {
        settings_.reference = northUp(flatMetres, {0, 30000}, 1000, 30, 30);
        QVERIFY(chosen({metric_}).lattice == *settings_.reference);
        settings_.extent = {20500, 25000, 90000, 90000};
        QVERIFY(chosen({metric_}).lattice == northUp(flatMetres, {20000, 30000}, 1000, 10, 5));
    }

    void aMaskSetsTheExtentAndHoldsTheCentresInsideIt() {
        const Polygon withHole{outline({1, 1, 4, 4}), outline({2.2, 2.2, 2.8, 2.8})};
        const Polygon overlapping{outline({3, 3, 4, 4})};
        settings_.mask = Polygons{degrees, {withHole, overlapping}};
        const Target target = chosen({northUp(flatMetres, {0, 9e5}, 1e5, 9, 9)});
        QVERIFY(target.lattice == northUp(flatMetres, {1e5, 4e5}, 1e5, 3, 3));
        QCOMPARE(target.mask.cellsIn({0, 0, 3, 3}), (std::vector{0, 1, 2, 3, 5, 6, 7, 8}));
        QCOMPARE(target.mask.cellsIn({1, 1, 2, 1}), (std::vector{1}));
    }

    void aMaskSplitAtTheAntimeridianGivesANarrowMap() {
        settings_.mask = Polygons{degrees, {{outline({178, 0, 180, 1})}, {outline({-180, 0, -179, 1})}}};
        const Target target = chosen({northUp(degrees, {-180, 90}, 1, 360, 180)});
        QVERIFY(target.lattice == northUp(degrees, {178, 1}, 1, 3, 1));
        QCOMPARE(target.mask.cellsIn({0, 0, 3, 1}), (std::vector{0, 1, 2}));
    }

    void refusesACellSizeInTheWrongUnit() {
        settings_.cellSize = 1;
        VERIFY_MENTIONS(refusal({metric_}), "36000 × 36000 cells");
        VERIFY_MENTIONS(refusal({metric_}), "5.184 GB");
        settings_.cellSize = 12;
        VERIFY_MENTIONS(refusal({northUp(degrees, {0, 1}, 0.1, 50, 50)}), "12 degrees is larger than the whole area");
        settings_.cellSize = 0;
        VERIFY_MENTIONS(refusal({metric_}), "above zero");
    }

    void refusesSettingsThatGiveNoMap() {
        VERIFY_MENTIONS(refusal({}), "Give a REFERENCE");
        settings_.extent = {37000, 1000, 61000, 37000};
        VERIFY_MENTIONS(refusal({metric_}), "does not overlap");
        settings_.reference = metric_;
        VERIFY_MENTIONS(refusal({metric_}), "outside REFERENCE");
        settings_.cellSize = 1000;
        VERIFY_MENTIONS(refusal({metric_}), "REFERENCE already sets");
        settings_ = {};
        settings_.mask = Polygons{flatMetres, {{outline({2000, 2000, 3000, 3000})}}};
        VERIFY_MENTIONS(refusal({metric_}), "smaller CELL_SIZE");
    }
};

AEROFUSE_TEST(TargetTest)
#include "target_test.moc"
