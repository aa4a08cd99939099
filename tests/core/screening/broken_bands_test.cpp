#include "core/prediction/cell_groups.h"
#include "core/prediction/grid_inputs.h"
#include "core/prediction/row_prediction.h"
#include "core/screening/broken_bands.h"
#include "grid_fixtures.h"
#include "reading_rows.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class BrokenBandsTest : public QObject {
    Q_OBJECT

    const Day first_ = dayAt("2020-06-01");

    /// From 6 to 16.
    static double ordinary(int band, Cell cell) {
        return 6 + (3 * band + 7 * cell.column + 13 * cell.row) % 101 / 10.0;
    }

    /// Twenty days on cells of a tenth of a degree. Band 10 comes from `odd`, and the others from `usual`.
    std::shared_ptr<FormulaStack> stackWith(const FormulaStack::Formula& odd,
                                            const FormulaStack::Formula& usual = ordinary,
                                            const std::string& name = "cmaq") const {
        std::vector<std::string> dates(20);
        for (int band = 0; band < sizeOf(dates); ++band)
            dates[band] = isoDate(first_ + band);
        return std::make_shared<FormulaStack>(
            name, northUp(degrees, {0, 20}, 0.1, 200, 200), dates,
            [=](int band, Cell cell) { return (band == 10 ? odd : usual)(band, cell); });
    }
    static FormulaStack::Formula flat(double value) {
        return [value](int, Cell) { return value; };
    }
    static FormulaStack::Formula scaled(double factor) {
        return [factor](int band, Cell cell) { return factor * ordinary(band, cell); };
    }

    /// Five monitors read 8 to 12, and `factor` times that on day 10.
    std::shared_ptr<const Table> monitors(double factor) const {
        std::vector<SiteDayValue> readings;
        for (int day = 0; day < 20; ++day) {
            for (int site = 0; site < 5; ++site)
                readings.push_back({{"a", {2.0 + 3 * site, 5}}, first_ + day, (8 + site) * (day == 10 ? factor : 1)});
        }
        return readingsOf(tableOfReadings(readings));
    }

    /// "gap" or "kept" for day 10, and then the warnings.
    QString verdictOn(const StackPtr& stack, const std::shared_ptr<const Table>& readings = std::make_shared<Table>(),
                      const std::vector<std::string>& sources = {"cmaq"}) const {
        const std::vector<StackPtr> screened = withoutBrokenBands({stack}, readings, sources);
        RecordingFeedback said;
        warnOfBrokenBands(screened, Task(said), stack->days());
        warnOfBrokenBands(withoutBrokenBands(screened, readings, sources), Task(said), stack->days());
        return (screened[0]->bandOn(first_ + 10) ? "kept " : "gap ") + said.warnings;
    }

private slots:
    void aConstantOrEmptyBandIsAGapThatIsNamedOnce() {
        QCOMPARE(verdictOn(stackWith(ordinary)), "kept ");
        QCOMPARE(verdictOn(stackWith(flat(0))),
                 "gap The grid 'cmaq' is 0 in every cell on 2020-06-11, although it otherwise "
                 "varies. It counts as missing then. Check that band, or make it again.\n");
        VERIFY_MENTIONS(verdictOn(stackWith(flat(missing))), "gap The grid 'cmaq' has no value at all on 2020-06-11");
        const auto withSea = [](int band, Cell cell) { return cell.column < 120 ? 0 : ordinary(band, cell); };
        VERIFY_MENTIONS(verdictOn(stackWith(flat(0), withSea)), "gap The grid 'cmaq' is 0 in every cell");
    }

    void oneOtherCellAnywhereClearsABand() {
        QCOMPARE(verdictOn(stackWith([](int, Cell cell) { return cell.column + cell.row == 398 ? 9 : 8; })), "kept ");
        QCOMPARE(verdictOn(stackWith([](int, Cell cell) { return cell.column + cell.row == 0 ? 9 : missing; })),
                 "kept ");
    }

    void dryDaysAndCloudsAreNoFault() {
        const auto showers = [](int band, Cell cell) { return std::max(0.0, ordinary(band, cell) - 12); };
        QCOMPARE(verdictOn(stackWith(flat(0), showers)), "kept ");
        QCOMPARE(verdictOn(stackWith(scaled(20), showers)), "kept ");
        QCOMPARE(verdictOn(stackWith(flat(0), ordinary, "hms_Smoke")), "kept ");
        VERIFY_MENTIONS(verdictOn(stackWith(flat(0), ordinary, "terrain")), "gap");
        const auto cloudy = [](int band, Cell cell) {
            return (band + cell.row) % 3 == 0 ? missing : ordinary(band, cell);
        };
        QCOMPARE(verdictOn(stackWith(flat(missing), cloudy)), "kept ");
        QCOMPARE(verdictOn(stackWith(flat(1), [](int band, Cell) { return band % 7; })), "kept ");
    }

    void anExtremeBandIsKeptUnlessTheMonitorsContradictIt() {
        QCOMPARE(verdictOn(stackWith(scaled(3)), monitors(1)), "kept ");
        VERIFY_MENTIONS(verdictOn(stackWith(scaled(8))), "kept The grid 'cmaq' is extreme on 2020-06-11");
        VERIFY_MENTIONS(verdictOn(stackWith(scaled(8)), monitors(4)), "kept The grid 'cmaq' is extreme");
        VERIFY_MENTIONS(verdictOn(stackWith(scaled(8)), monitors(1), {}), "kept The grid 'cmaq' is extreme");
        for (const double factor : {8.0, 1000.0, 0.001})
            VERIFY_MENTIONS(verdictOn(stackWith(scaled(factor)), monitors(1)), "gap The grid 'cmaq' is extreme");
        VERIFY_MENTIONS(verdictOn(stackWith(scaled(1000)), monitors(1), {}), "the monitors contradict it");
    }

    void aSoundBandCostsOneSmallRead() {
        const auto stack = stackWith(ordinary);
        const StackPtr screened = withoutBrokenBands({stack}, monitors(1), {}).front();
        QCOMPARE(screened->bandOn(first_), std::optional(0));
        const int before = stack->reads;
        for (const int day : {1, 2, 3, 3, 3})
            QCOMPARE(screened->bandOn(first_ + day), std::optional(day));
        QCOMPARE(stack->reads - before, 3);
        QCOMPARE(stack->largestRead.load(), std::size_t{32 * 32});
    }

    void cellsAndRowsKnowWhichDaysAreLacking() {
        const std::vector<StackPtr> stacks = withoutBrokenBands({stackWith(flat(0))}, monitors(1), {});
        const auto lacking = [&](const PredictorSource& source) {
            return std::vector{source.lacksDay("CMAQ", first_ + 9), source.lacksDay("CMAQ", first_ + 10),
                               source.lacksDay("cmaq", first_ + 20), source.lacksDay("aod", first_ + 10)};
        };
        const std::vector expected{false, true, true, false};
        const TilePredictors tile(stacks, stacks[0]->lattice(), {0, 0, 2, 2}, Task(1));
        QCOMPARE(lacking(GroupPredictors(tile, {})), expected);
        std::vector<bool> ofRows;
        requestRows(
            monitors(1)->select({0}),
            [&](const ForecastRequest& request, const RowsOfDays&) { ofRows = lacking(request.predictors); }, Task(1),
            stacks);
        QCOMPARE(ofRows, expected);
        QCOMPARE(sizeOf(daysToMap({}, stacks, {first_, first_ + 19})), 20);
    }

    void onlyOccasionalHolesAreMapped() {
        const auto mapped = [&](const std::vector<std::string>& bands) {
            const auto stack = listedStack(northUp(degrees, {0, 1}, 1, 1, 1), {1}, bands);
            return isoDays(daysToMap({}, {stack}, {dayAt("2020-01-01"), dayAt("2021-12-31")}));
        };
        QCOMPARE(mapped({"2020-06-01", "2020-06-02", "2020-06-04"}), "2020-06-01 to 2020-06-04");
        QCOMPARE(mapped({"2020-06-01", "2020-06-04", "2020-06-07"}), "2020-06-01, 2020-06-04, 2020-06-07");
        QCOMPARE(mapped({"2020-06", "2021-06"}), "2020-06-01 to 2020-06-30, 2021-06-01 to 2021-06-30");
    }
};

AEROFUSE_TEST(BrokenBandsTest)
#include "broken_bands_test.moc"
