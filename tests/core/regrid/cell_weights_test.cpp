#include "core/regrid/cell_weights.h"
#include "grid_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class CellWeightsTest : public QObject {
    Q_OBJECT
    const Lattice source_ = northUp(flatMetres, {0, 3}, 1, 3, 3);
    const StackPtr oneToNine_ = listedStack(source_, {1, 2, 3, 4, 5, 6, 7, 8, 9});

    static std::vector<double> sampled(const Stack& stack, const Lattice& target, std::size_t mostRuns = 1000000) {
        return CellWeights(stack.lattice(), target, {0, 0, target.columns, target.rows}, mostRuns).sample(stack, 0);
    }

private slots:
    void aCellThatIsNotCoarserTakesTheCellAtItsCentre() {
        QCOMPARE(sampled(*oneToNine_, northUp(flatMetres, {0.5, 2.5}, 0.5, 2, 2)), (std::vector<double>{1, 2, 4, 5}));
        QCOMPARE(sampled(*oneToNine_, northUp(flatMetres, {0.6, 2.6}, 1, 2, 1)), (std::vector<double>{2, 3}));
        QVERIFY(std::isnan(sampled(*oneToNine_, northUp(flatMetres, {2.6, 3}, 1, 1, 1))[0]));
    }

    void aCoarserCellTakesTheMeanOfItsOverlaps() {
        const std::vector<double> means = sampled(*oneToNine_, northUp(flatMetres, {0, 3}, 1.5, 2, 2));
        QCOMPARE(means[0], (1 + 2 / 2.0 + 4 / 2.0 + 5 / 4.0) / 2.25);
        QCOMPARE(means[3], (9 + 8 / 2.0 + 6 / 2.0 + 5 / 4.0) / 2.25);
        QCOMPARE(sampled(*oneToNine_, northUp(flatMetres, {-9, 11}, 10, 1, 1))[0], (1 + 4) / 2.0);
    }

    void aTurnedCellTakesItsTrueOverlaps() {
        // A diamond through the midpoints of the grid's sides holds all of the middle cell, 3/4 of each side cell and
        // 1/8 of each corner cell.
        const Lattice diamond{flatMetres, {1.5, 1.5, -1.5, 3, -1.5, -1.5}, 1, 1};
        const auto stack = listedStack(source_, {800, 40, 0, 0, 1, 0, 0, 0, 0});
        QCOMPARE(sampled(*stack, diamond)[0], (800 / 8.0 + 40 * 0.75 + 1) / 4.5);
    }

    void missingCellsCountAsMissing() {
        const double gap = missing;
        const auto stack = listedStack(source_, {gap, gap, 3, gap, gap, 6, 7, gap, gap});
        QCOMPARE(sampled(*stack, northUp(flatMetres, {0, 3}, 3, 1, 1))[0], (3 + 6 + 7) / 3.0);
        QVERIFY(std::isnan(sampled(*stack, northUp(flatMetres, {0, 3}, 2.000001, 1, 1))[0]));
    }

    void cellsNearerThePoleWeighLess() {
        // On a sphere, half of a hemisphere's area lies above 30°.
        const auto stack = listedStack(northUp(degrees, {0, 90}, 30, 1, 3), {1, 1, 0});
        VERIFY_NEAR(sampled(*stack, northUp(degrees, {0, 90}, 90, 1, 1))[0], 0.5, 1e-12);
    }

    void aCellAcrossTheSeamDrawsOnBothEnds() {
        const FormulaStack globe("globe", northUp(degrees, {0, 1}, 1, 360, 2), {""},
                                 [](int /*band*/, Cell cell) { return cell.column; });
        QCOMPARE(sampled(globe, northUp(degrees, {-1, 1}, 2, 1, 1))[0], (359 + 0) / 2.0);
        QCOMPARE(sampled(globe, northUp(flatMetres, {179e5, 1e5}, 2e5, 1, 1))[0], (179 + 180) / 2.0);
    }

    void aCellTornByTheProjectionDoesNotSpanTheWorld() {
        const FormulaStack world("world", northUp(flatMetres, {-180e5, 1e5}, 1e5, 360, 2), {""},
                                 [](int /*band*/, Cell cell) { return cell.column; });
        QCOMPARE(sampled(world, northUp(degrees, {178.5, 1}, 2, 1, 1))[0], 359.0);
    }

    void aVeryFineSourceIsReadInBoundedWindows() {
        const FormulaStack fine("fine", northUp(flatMetres, {0, 1200}, 1, 1200, 1200), {""},
                                [](int /*band*/, Cell cell) { return cell.column + 1e4 * cell.row; });
        const Lattice target = northUp(flatMetres, {0, 1200}, 400, 3, 3);
        const std::vector<double> means = sampled(fine, target);
        VERIFY_NEAR(means[5], 999.5 + 1e4 * 599.5, 1e-3);
        QCOMPARE(sampled(fine, target, 10), means);
        QVERIFY(fine.largestRead <= 65536);
    }
};

AEROFUSE_TEST(CellWeightsTest)
#include "cell_weights_test.moc"
