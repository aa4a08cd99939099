#include "core/base/numbers.h"
#include "core/model/model.h"
#include "core/screening/nearest_sites.h"
#include "core/screening/screening.h"
#include "core/stats/random.h"
#include "reading_rows.h"
#include "suite.h"

#include <numeric>

using namespace aerofuse;
using namespace aerofuse::test;

class ScreeningTest : public QObject {
    Q_OBJECT

    static constexpr Day firstDay = 18414; // 2020-06-01.

    /// Sites "S0", "S1", … stand six abreast, some 50 km apart. They read about 11, with weather that changes over a
    /// few hundred kilometres, and 7% of noise. The source `aod` follows the weather on a scale of its own.
    static Table network(int days, int sites = 30, int seed = 1) {
        Random random(seed);
        Table table;
        table.columns = {columnOfNumbers("aod", {})};
        for (int site = 0; site < sites; ++site)
            table.sites.push_back({"S" + std::to_string(site),
                                   {0.5 * (site % 6) + 0.1 * random.uniform(), 0.5 * std::floor(site / 6.0)}});
        std::array<double, 3> weather{};
        for (int day = 0; day < days; ++day) {
            for (double& each : weather)
                each = 0.5 * each + random.normal();
            for (int site = 0; site < sites; ++site) {
                const auto [lon, lat] = table.sites[site].position;
                const double level =
                    std::exp(0.15 * weather[0] + 0.2 * weather[1] * std::cos(lon) + 0.15 * weather[2] * std::cos(lat));
                table.site.push_back(site);
                table.day.push_back(firstDay + day);
                table.value.push_back(11 * level * std::exp(0.07 * random.normal()));
                table.columns[0].numbers.push_back(site % 5 == 0 ? missing
                                                                 : 0.2 * level * std::exp(0.3 * random.normal()));
            }
        }
        return table;
    }

    using Change = std::function<double(double value, int day)>;
    static Table spoilt(Table table, const std::vector<int>& sites, DayRange days, const Change& change) {
        for (int row = 0; row < table.rowCount(); ++row) {
            if (std::count(sites.begin(), sites.end(), table.site[row]) > 0 && days.contains(table.day[row] - firstDay))
                table.value[row] = change(table.value[row], table.day[row] - firstDay);
        }
        return table;
    }
    static Change times(double factor) {
        return [factor](double value, int) { return factor * value; };
    }
    static Change plus(double offset) {
        return [offset](double value, int) { return value + offset; };
    }
    static Change always(double constant) {
        return [constant](double, int) { return constant; };
    }

    static Screening screened(const Table& table) { return screenReadings(table, {"", {"aod"}, {}}, Task(1)); }

    /// "S14 code 10-10", with days counted from 0, for each run of flags.
    static QString flagsOf(const Table& table) {
        QStringList lines;
        for (const Finding& finding : screened(table).findingsBySite(table)) {
            for (const DayRange period : finding.periods)
                lines << QString::asprintf("%s %s %d-%d", table.sites[finding.site].name.c_str(),
                                           faultName(finding.fault), period.first - firstDay, period.last - firstDay);
        }
        lines.sort();
        return lines.join(", ");
    }

private slots:
    void soundNetworksHaveNoFlag() {
        for (int seed = 1; seed <= 10; ++seed) {
            for (const auto& [days, sites] : {std::pair(1, 30), {20, 30}, {400, 12}, {60, 3}, {60, 2}, {60, 1}, {1, 1}})
                QCOMPARE(flagsOf(network(days, sites, seed)), "");
        }
        QVERIFY(screened(network(0)).rows.empty());
        QCOMPARE(flagsOf(spoilt(network(30, 3), {0, 1, 2}, {}, always(0))), "");
    }

    void theExpectationComesFromTheNeighbours() {
        Table table = network(1, 5);
        table.value = {10, 10, 10000, 10, 10};
        const Screening screening = screened(table);
        for (const ScreenedRow& row : screening.rows)
            QCOMPARE(row.expected, 10.0);
        // With no scatter to measure, the SD is its floor: the step from 10 to 10.5.
        VERIFY_NEAR(screening.rows[2].score, (std::asinh(2000) - std::asinh(2)) / (std::asinh(2.1) - std::asinh(2)),
                    1e-6);
        QCOMPARE(screening.soundRows(), (std::vector{0, 1, 3, 4}));
        QCOMPARE(screening.flaggedCount(), 1);
        QCOMPARE(screening.findings(table), "'S2' reads far too high on 2020-06-01 (10000 where 10 is expected)");
    }

    void codesAndWrongUnitsAreFlagged() {
        for (const int sites : {3, 30}) {
            const Table sound = network(20, sites);
            for (const double code : {999.0, 9999.0, 985.0, 995.0, 999.9, static_cast<double>(999.9F), -999.0, -99.0})
                QCOMPARE(flagsOf(spoilt(sound, {1}, {10, 10}, always(code))), "S1 code 10-10");
            QCOMPARE(flagsOf(spoilt(sound, {1}, {2, 19}, always(-999))), "S1 code 2-19");
            for (const DayRange days : {DayRange{10, 10}, {5, 14}, {0, 19}}) {
                const QString period = QString::asprintf(" %d-%d", days.first, days.last);
                QCOMPARE(flagsOf(spoilt(sound, {1}, days, times(1000))), "S1 too high" + period);
                QCOMPARE(flagsOf(spoilt(sound, {1}, days, times(0.001))), "S1 too low" + period);
            }
        }
        QCOMPARE(flagsOf(spoilt(network(20), {14}, {}, times(10))), "S14 too high 0-19");
        QCOMPARE(flagsOf(spoilt(network(1), {14}, {}, always(985))), "S14 code 0-0");
        QCOMPARE(flagsOf(spoilt(network(20, 3), {0, 1, 2}, {4, 4}, always(999))),
                 "S0 code 4-4, S1 code 4-4, S2 code 4-4");
    }

    void aCodeAmongReadingsOfItsSizeStays() {
        Table table = network(20);
        for (double& value : table.value)
            value *= 80;
        QCOMPARE(flagsOf(spoilt(table, {14}, {10, 10}, always(985))), "");
    }

    void faultsSideBySideDoNotVouchForEachOther() {
        Table table = spoilt(network(20), {14, 15}, {10, 19}, plus(3320));
        table.sites[15].position = table.sites[14].position;
        table = spoilt(spoilt(table, {8}, {}, always(0)), {20}, {12, 12}, always(999));
        QCOMPARE(flagsOf(table), "S14 too high 10-19, S15 too high 10-19, S20 code 12-12, S8 stuck 0-19");
    }

    void stuckMonitorsAreFlagged() {
        QCOMPARE(flagsOf(spoilt(network(60), {14}, {20, 29}, always(11.5))), "S14 stuck 20-29");
        QCOMPARE(flagsOf(spoilt(network(60), {14}, {20, 59}, [](double, int day) { return 2 + 0.01 * (day % 3); })),
                 "S14 stuck 20-59");
    }

    void roundingAndDetectionLimitsAreNoFault() {
        for (int seed = 1; seed <= 5; ++seed) {
            Table rounded = network(365, 30, seed);
            Table limited = rounded;
            for (double& value : rounded.value)
                value = 10 * std::round(value / 10);
            for (double& value : limited.value)
                value = value < 11 ? 0 : value;
            QCOMPARE(flagsOf(rounded), "");
            QCOMPARE(flagsOf(limited), "");
        }
    }

    void driftIsFlaggedFromNearItsStart() {
        for (const int step : {1, 3}) {
            const Table table = spoilt(network(180), {14}, {60, 179},
                                       [](double value, int day) { return value + 25.0 * (day - 60) / 120; });
            std::vector<int> rows;
            for (int row = 0; row < table.rowCount(); ++row) {
                if (table.day[row] % step == 0 || table.site[row] % 7 == 1)
                    rows.push_back(row);
            }
            const Table scheduled = table.select(rows);
            const std::vector<Finding> found = screened(scheduled).findingsBySite(scheduled);
            QCOMPARE(sizeOf(found), 1);
            QVERIFY(found[0].site == 14 && found[0].fault == Fault::drift);
            VERIFY_NEAR(found[0].periods.at(0).first - firstDay, 60, 8);
            VERIFY_BETWEEN(found[0].periods.at(0).last - firstDay, 177, 179);
        }
        QCOMPARE(flagsOf(spoilt(network(90), {14}, {30, 59}, plus(25))), "S14 offset 30-59");
        for (const double factor : {10.0, 0.1})
            QCOMPARE(flagsOf(spoilt(network(90), {14}, {30, 59}, times(factor))), "S14 offset 30-59");
    }

    void realAirStays() {
        const Table sound = network(90);
        QCOMPARE(flagsOf(spoilt(sound, {14}, {10, 10}, times(12))), "");
        QCOMPARE(flagsOf(spoilt(sound, {14}, {}, times(3))), "");
        Random random(2);
        const Change inversion = [&](double value, int) { return value * random.uniform(2, 6); };
        QCOMPARE(flagsOf(spoilt(sound, {14}, {50, 89}, inversion)), "");
        QCOMPARE(flagsOf(spoilt(sound, {14}, {30, 59}, plus(12))), "S14 offset 30-59");
        QCOMPARE(flagsOf(spoilt(sound, {14, 15}, {30, 59}, plus(12))), "");

        const Table spike = spoilt(sound, {14}, {10, 10}, always(600));
        QCOMPARE(flagsOf(spike), "S14 too high 10-10");
        QCOMPARE(flagsOf(spoilt(spike, {15}, {10, 10}, always(90))), "");
        Table seenFromSpace = spike;
        seenFromSpace.columns[0].numbers[10 * 30 + 14] = 3;
        QCOMPARE(flagsOf(seenFromSpace), "");
    }

    void sitesOfAnotherPlaceOrOfNoneAreFlagged() {
        Table moved = network(200);
        moved.sites[0].position = {2.6, 2.1};
        QCOMPARE(flagsOf(moved), "S0 mislocated 0-199");
        moved.sites[0].position = {-90, 0};
        QCOMPARE(flagsOf(moved), "S0 mislocated 0-199");
        Random random(3);
        QCOMPARE(flagsOf(spoilt(network(200), {14}, {}, [&](double, int) { return random.uniform(2, 25); })),
                 "S14 erratic 0-199");
    }

    void temperaturesMayCrossZero() {
        Table table = network(90);
        for (double& value : table.value)
            value = 20 * std::log(value / 11);
        table = spoilt(table, {8}, {}, plus(-12));
        QCOMPARE(flagsOf(table), "");
        QCOMPARE(flagsOf(spoilt(table, {14}, {10, 11}, plus(273.15))), "S14 too high 10-11");
        QCOMPARE(flagsOf(spoilt(table, {14}, {10, 10}, always(-99.9))), "S14 code 10-10");
    }

    void sensorsMayReadOnAScaleOfTheirOwn() {
        Table table = spoilt(network(20), {3, 9, 14, 16, 22, 27}, {}, times(1000));
        table.columns.push_back(columnOfTexts("kind", {}));
        for (const double value : table.value)
            table.columns[1].texts.emplace_back(value > 100 ? "sensor" : "monitor");
        QVERIFY(screened(table).flaggedCount() > 0);
        const Screening screening = screenReadings(table, {"", {}, {}, {"kind", "monitor"}}, Task(1));
        QCOMPARE(screening.flaggedCount(), 0);
        VERIFY_NEAR(screening.rows[14].expected / table.value[14], 1, 0.25);
    }

    void neitherOrderNorUnitMatters() {
        const Table table = spoilt(spoilt(network(60), {14}, {20, 49}, plus(25)), {3}, {5, 5}, times(1000));
        std::vector<int> order(table.rowCount());
        std::iota(order.begin(), order.end(), 0);
        Random(4).shuffle(order);
        Table other = table.select(order);
        std::reverse(other.sites.begin(), other.sites.end());
        for (int row = 0; row < other.rowCount(); ++row) {
            other.site[row] = 29 - other.site[row];
            other.value[row] *= 1e-9;
        }
        const Screening first = screened(table);
        const Screening second = screened(other);
        QCOMPARE(first.flaggedCount(), 31);
        for (int row = 0; row < other.rowCount(); ++row) {
            QCOMPARE(second.rows[row].fault, first.rows[order[row]].fault);
            VERIFY_NEAR(second.rows[row].score, first.rows[order[row]].score, 1e-6);
        }
    }

    void findingsAreBoundedAndBeginWithTheWorst() {
        Table table = network(20);
        for (int site = 0; site < 11; ++site)
            table = spoilt(table, {site}, {site, site}, always(999));
        for (const int day : {0, 2, 3, 5, 7, 9, 11})
            table = spoilt(table, {29}, {day, day}, always(9999));
        const QString words = QString::fromStdString(screened(table).findings(table));
        QVERIFY2(words.startsWith("'S29' has a missing-value code on 2020-06-01, 2020-06-03 to 2020-06-04, 2020-06-06, "
                                  "2020-06-08 and 2 more times up to 2020-06-12 (9999 where"),
                 qPrintable(words));
        QVERIFY2(words.endsWith("; and 4 more"), qPrintable(words));
    }

    void theTreeFindsWhatSortingFinds() {
        Random random(5);
        std::vector<Place> places(500);
        for (Place& place : places)
            place = placeOf({170.0 + random.index(20), 1.0 * random.index(20)});
        std::vector<int> all(places.size());
        std::iota(all.begin(), all.end(), 0);
        const NearestSites tree(places, all);
        for (const int site : all) {
            std::vector<int> sorted = all;
            sorted.erase(sorted.begin() + site);
            std::stable_sort(sorted.begin(), sorted.end(), [&](int a, int b) {
                return squaredChord(places[site], places[a]) < squaredChord(places[site], places[b]);
            });
            sorted.resize(8);
            QCOMPARE(tree.around(site, 8), sorted);
        }
    }
};

AEROFUSE_TEST(ScreeningTest)
#include "screening_test.moc"
