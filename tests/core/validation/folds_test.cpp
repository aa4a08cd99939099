#include "core/base/numbers.h"
#include "core/data/cleaning.h"
#include "core/validation/folds.h"
#include "reading_rows.h"
#include "suite.h"

#include <set>

using namespace aerofuse;
using namespace aerofuse::test;

class FoldsTest : public QObject {
    Q_OBJECT
    using Names = std::set<std::string>;

    /// Three towns on the equator, where 0.1° is 11,132 m. Sites a and b share a place, and g has moved.
    static Table towns() {
        const std::vector<Site> sites{{"a", {0, 0}},   {"b", {0, 0}}, {"c", {0.1, 0}},  {"d", {0.3, 0}}, {"e", {5, 0}},
                                      {"f", {5.2, 0}}, {"g", {9, 0}}, {"g", {9.05, 0}}, {"h", {9.3, 0}}};
        std::vector<SiteDayValue> readings;
        for (const Day day : {0, 1, 2, 10, 11, 40}) {
            for (const Site& site : sites)
                readings.push_back({site, day, 1});
        }
        return cleanTable(tableOfReadings(readings), {}, Task());
    }

    std::string namesIn(const std::vector<int>& rows) const {
        std::set<char> letters;
        for (const int row : rows)
            letters.insert(table_.sites[table_.site[row]].name[0]);
        return {letters.begin(), letters.end()};
    }

    /// Each fold's sites, as "held out|training".
    Names splitsOf(const FoldOptions& options) const {
        const Folds folds(table_, options);
        Names splits;
        for (int fold = 0; fold < folds.count(); ++fold)
            splits.insert(namesIn(folds.split(fold).heldOut) + '|' + namesIn(folds.split(fold).training));
        return splits;
    }

    static std::vector<int> assigned(const Table& table, const FoldOptions& options) {
        const Folds folds(table, options);
        std::vector<int> all(table.day.size());
        for (int row = 0; row < table.rowCount(); ++row)
            all[row] = folds.foldOf(row);
        return all;
    }

    const Table table_ = towns();

private slots:
    void leavingOneOutKeepsTwinsTogether() {
        const Names expected{"ab|cdefgh", "c|abdefgh", "d|abcefgh", "e|abcdfgh", "f|abcdegh", "g|abcdefh", "h|abcdefg"};
        QCOMPARE(splitsOf({Scheme::site, 0, 0, 1, {}}), expected);
        QCOMPARE(splitsOf({Scheme::site, 10, 0, 1, {}}), expected);
        QCOMPARE(splitsOf({Scheme::cluster, 0, 0, 1, {}}), expected);
    }

    void siteFoldsAreWholeAndBalanced() {
        for (int seed = 0; seed < 10; ++seed) {
            const Names splits = splitsOf({Scheme::site, 3, 0, seed, {}});
            QCOMPARE(sizeOf(splits), 3);
            for (const std::string& split : splits) {
                QCOMPARE(sizeOf(split), 9);
                VERIFY_MENTIONS(split.c_str(), "ab");
                VERIFY_BETWEEN(QString(split.c_str()).remove('b').indexOf('|'), 2, 3);
            }
        }
    }

    void randomFoldsDealPlaceDaysEvenly() {
        const std::vector<int> folds = assigned(table_, {Scheme::random, 6, 0, 1, {}});
        std::vector<int> sizes(6);
        std::set<int> foldsOfFirstSite;
        for (int row = 0; row < table_.rowCount(); ++row) {
            if (table_.site[row] == 1 || table_.site[row] == 7)
                QCOMPARE(folds[row], folds[row - 1]);
            else
                ++sizes.at(folds[row]);
            if (table_.site[row] == 0)
                foldsOfFirstSite.insert(folds[row]);
        }
        QCOMPARE(sizes, std::vector<int>(6, 7));
        QVERIFY(foldsOfFirstSite.size() > 1);
        QCOMPARE(assigned(table_, {Scheme::random, 6, 0, 1, {}}), folds);
        QVERIFY(assigned(table_, {Scheme::random, 6, 0, 2, {}}) != folds);
        QCOMPARE(Folds(table_, {Scheme::random, 0, 0, 1, {}}).count(), 42);
    }

    void clustersAreTheTowns() {
        for (int seed = 0; seed < 10; ++seed)
            QCOMPARE(splitsOf({Scheme::cluster, 3, 0, seed, {}}), (Names{"abcd|efgh", "ef|abcdgh", "gh|abcdef"}));
    }

    void aBufferKeepsNeighboursOutOfTraining() {
        QCOMPARE(splitsOf({Scheme::buffer, 0, 11100, 1, {}}), splitsOf({Scheme::site, 0, 0, 1, {}}));
        QCOMPARE(splitsOf({Scheme::buffer, 0, 22300, 1, {}}),
                 (Names{"ab|defgh", "c|efgh", "d|abefgh", "e|abcdgh", "f|abcdgh", "g|abcdefh", "h|abcdefg"}));
    }

    void timeTakesContiguousDays() {
        const std::vector<int> folds = assigned(table_, {Scheme::time, 3, 0, 1, {}});
        for (int row = 0; row < table_.rowCount(); ++row)
            QCOMPARE(folds[row], table_.day[row] <= 1 ? 0 : table_.day[row] <= 10 ? 1 : 2);
        QCOMPARE(Folds(table_, {Scheme::time, 0, 0, 1, {}}).count(), 6);
    }

    void aFieldGivesTheFolds() {
        Table table = table_.select({0, 2, 3, 4});
        table.columns = {columnOfNumbers("fold", {10, 2, missing, 10}), columnOfTexts("role", {"", "test", "", ""})};
        const Folds folds(table, {Scheme::site, 10, 0, 1, "FOLD"});
        QCOMPARE(folds.label(0) + ' ' + folds.label(1), std::string("2 10"));
        QCOMPARE(folds.split(1).heldOut, (std::vector<int>{0, 3}));
        QCOMPARE(folds.split(1).training, (std::vector<int>{1, 2}));
        QCOMPARE(folds.split(1, {2, 3}).heldOut, std::vector<int>{1});
        QCOMPARE(assigned(table, {Scheme::site, 10, 0, 1, "role"}), (std::vector<int>{-1, 0, -1, -1}));
    }

    void impossibleFoldsNameTheRemedy() {
        Table twins = table_.select({0, 1});
        twins.columns = {columnOfNumbers("same", {1, 1}), columnOfTexts("empty", {"", ""})};
        const auto refusal = [&](Scheme scheme, int count, const char* field = "") {
            return errorOf([&] { return Folds(twins, {scheme, count, 0, 1, field}); });
        };
        VERIFY_MENTIONS(refusal(Scheme::site, 1), "FOLDS=1");
        VERIFY_MENTIONS(refusal(Scheme::site, 2), "Too few sites");
        VERIFY_MENTIONS(refusal(Scheme::time, 2), "Too few days");
        VERIFY_MENTIONS(refusal(Scheme::buffer, 2), "needs BUFFER");
        VERIFY_MENTIONS(refusal(Scheme::site, 2, "same"), "makes no folds");
        VERIFY_MENTIONS(refusal(Scheme::site, 2, "empty"), "makes no folds");
        VERIFY_MENTIONS(refusal(Scheme::site, 2, "other"), "Choose from: 'same', 'empty'");
    }
};

AEROFUSE_TEST(FoldsTest)
#include "folds_test.moc"
