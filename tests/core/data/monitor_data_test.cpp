#include "core/base/numbers.h"
#include "core/data/cleaning.h"
#include "core/data/table_storage.h"
#include "core/data/table_union.h"
#include "core/geometry/place.h"
#include "reading_rows.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class MonitorDataTest : public QObject {
    Q_OBJECT

    const Site a_{"A", {10, 50}};
    const Site b_{"B", {11, 50}};
    const Site c_{"C", {12, 50}};

    Table untidy() const {
        return tableOfReadings({{b_, 1, 4}, {a_, 1, 0}, {b_, 1, 8}, {c_, 0, missing}, {b_, 0, -1}, {b_, 1, 9}},
                               {columnOfNumbers("aod", {1, missing, missing, 7, 5, 2}),
                                columnOfNumbers("fold", {3, 1, 2, 1, 1, 4}),
                                columnOfTexts("kind", {"", "x", "urban", "x", "", "rural"})});
    }

    /// A line per row, which holds all that the table says of it.
    static QStringList linesOf(const Table& table) {
        QStringList lines;
        for (int row = 0; row < table.rowCount(); ++row) {
            const Site& site = table.sites[table.site[row]];
            lines << QString::asprintf("%s %g %g day %d: %g", site.name.c_str(), site.position.lon, site.position.lat,
                                       table.day[row], table.value[row]);
            for (const Column& column : table.columns)
                lines.back() += QString::fromStdString(' ' + column.name + '=' + column.label(row));
        }
        return lines;
    }

private slots:
    void cleaningMergesDropsAndCounts() {
        RecordingFeedback feedback;
        const Table table = cleanTable(untidy(), {"AOD"}, Task(feedback));
        QCOMPARE(linesOf(table),
                 QStringList({"B 11 50 day 0: -1 aod=5 fold=1 kind=", "A 10 50 day 1: 0 aod= fold=1 kind=x",
                              "B 11 50 day 1: 7 aod=1.5 fold=2 kind=rural"}));
        for (const char* part : {"Dropped 1 row with no value", "Merged 3 rows that repeat a site and day into 1",
                                 "Kept 2 zero or negative", "3 site-days at 2 sites"})
            VERIFY_MENTIONS(feedback.infos, part);
        QCOMPARE(feedback.warnings, QString());
        QCOMPARE(linesOf(cleanTable(untidy().select({5, 4, 3, 2, 1, 0}), {"aod"}, Task())), linesOf(table));
        VERIFY_MENTIONS(errorOf([&] { cleanTable(untidy().select({3}), {}, Task()); }), "VALUE_FIELD");
    }

    void sharedPlacesAndNamesKeepTheirRows() {
        RecordingFeedback feedback;
        const Table raw = tableOfReadings({{a_, 0, 1}, {{"twin", a_.position}, 0, 2}, {{"A", b_.position}, 0, 3}});
        QCOMPARE(cleanTable(raw, {}, Task(feedback)).value, (std::vector<double>{1, 2, 3}));
        VERIFY_MENTIONS(feedback.infos, "3 sites stand at 2 places");
    }

    void aUnionHasEachSiteDayOnce() {
        const Site nearlyB{"B", {11.000001, 50}};
        const Table first = tableOfReadings({{b_, 0, 1}, {c_, 1, 2}}, {columnOfNumbers("x", {missing, 5})});
        const Table second = tableOfReadings({{a_, 0, 3}, {nearlyB, 0, 9}, {{"C", {13, 50}}, 2, 4}},
                                             {columnOfTexts("kind", {"p", "q", ""}), columnOfNumbers("X", {6, 7, 8})});
        const TableUnion all = uniteTables({&first, &second});
        QCOMPARE(linesOf(all.table), QStringList({"A 10 50 day 0: 3 x=6 kind=p", "B 11 50 day 0: 1 x=7 kind=q",
                                                  "C 12 50 day 1: 2 x=5 kind=", "C 13 50 day 2: 4 x=8 kind="}));
        QCOMPARE(all.rowOf, (std::vector<std::vector<int>>{{1, 2}, {0, 1, 3}}));

        const Table twins = tableOfReadings({{b_, 0, 1}, {nearlyB, 0, 2}});
        QCOMPARE(uniteTables({&twins, &twins}).table.value, twins.value);
    }

    void aStoredTableReturnsWholeOrNotAtAll() {
        Table table = cleanTable(untidy(), {}, Task());
        table.valueUnit = "ppb";
        table.columns[0].unit = "m";
        const Table loaded = loadTable(storeTable(table));
        QCOMPARE(linesOf(loaded), linesOf(table));
        QCOMPARE(loaded.valueUnit + loaded.columns[0].unit, std::string("ppbm"));

        const std::vector<std::pair<std::string, std::vector<double>>> damages{
            {"site_index", {0, 1, 2}}, {"day", {0, 0.5, 1}}, {"day", {0, 1}},      {"value", {1, missing, 1}},
            {"site_lat", {50}},        {"column_0", {1}},    {"site_name", {1, 2}}};
        for (const auto& [name, numbers] : damages) {
            Tree tree = storeTable(table);
            tree.setNumbers(name, "row", numbers);
            VERIFY_MENTIONS(errorOf([&] { loadTable(tree); }), "absent or damaged");
        }
    }

    void aStoredColumnHoldsEachTextOnce() {
        const Table table = tableOfReadings({{a_, 0, 1}, {a_, 1, 2}, {a_, 2, 3}, {a_, 3, 4}},
                                            {columnOfTexts("kind", {"q", "", "q", "p"})});
        Tree tree = storeTable(table);
        QCOMPARE(tree.texts("texts_of_column_0"), (std::vector<std::string>{"q", "", "p"}));
        QCOMPARE(tree.numbers("column_0"), (std::vector<double>{0, 1, 0, 2}));
        QCOMPARE(loadTable(tree).columns.at(0).texts, table.columns[0].texts);
        tree.setNumbers("column_0", "row", {0, 1, 0, 3});
        VERIFY_MENTIONS(errorOf([&] { loadTable(tree); }), "'column_0' is absent or damaged");
    }

    void aStoredTextThatRepeatsBeyondAnyMemoryIsRefused() {
        Tree tree = storeTable(tableOfReadings({{a_, 0, 1}}, {columnOfTexts("note", {std::string(1 << 26, 'x')})}));
        for (const char* name : {"site_index", "day", "value", "column_0"})
            tree.setNumbers(name, "row", std::vector<double>(1'000'000));
        VERIFY_MENTIONS(errorOf([&] { loadTable(tree); }), "GB of memory");
    }

    void aTreeRefusesWhatItDoesNotHold() {
        Tree tree;
        tree.attributes = {{"count", 3.0}, {"gap", missing}, {"name", std::string("x")}};
        QCOMPARE(tree.integer("count", 3, 3), 3);
        VERIFY_MENTIONS(errorOf([&] { tree.integer("count", 0, 2); }), "'count'");
        VERIFY_MENTIONS(errorOf([&] { tree.integer("gap", 0, 2); }), "'gap'");
        VERIFY_MENTIONS(errorOf([&] { tree.number("name"); }), "'name'");
        VERIFY_MENTIONS(errorOf([&] { tree.child("member"); }), "'member'");
    }

    void distancesAreThoseOfTheEllipsoid() {
        const auto km = [](LonLat from, LonLat to) { return groundKm(placeOf(from), placeOf(to)); };
        // The lengths of a degree on WGS 84.
        VERIFY_NEAR(km({179.5, 0}, {-179.5, 0}), 111.319, 0.001);
        VERIFY_NEAR(km({20, -0.5}, {20, 0.5}), 110.574, 0.001);
        VERIFY_NEAR(km({0, 89.5}, {180, 89.5}), 111.694, 0.001);
        VERIFY_NEAR(km({0, 0}, {0, 90}), 10001.966, 15);
    }

    void placesWithinAMetreAreOne() {
        // A hundred-thousandth of a degree of latitude is 1.1 m.
        const std::vector<int> index =
            distinctPlaces({placeOf({180, 5}), placeOf({180, 5.00002}), placeOf({-180, 5.000005})}).indexOf;
        QCOMPARE(index[0], index[2]);
        QVERIFY(index[0] != index[1]);
    }
};

AEROFUSE_TEST(MonitorDataTest)
#include "monitor_data_test.moc"
