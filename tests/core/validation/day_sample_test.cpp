#include "core/validation/day_sample.h"
#include "model_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class DaySampleTest : public QObject {
    Q_OBJECT

    /// Eight years, whose readings have an SD of 1, but of 5 from December to February and of 20 in one week a year.
    static Table roughWinters() {
        Random random(1);
        Table rows = blankNetwork(10, 2922, random);
        for (int row = 0; row < rows.rowCount(); ++row) {
            const bool inEpisode = (rows.day[row] - firstFixtureDay) % 365 / 7 == 10;
            rows.value[row] = (inEpisode ? 20 : isWinter(rows.day[row]) ? 5 : 1) * random.normal();
        }
        return rows;
    }

    static bool isWinter(Day day) { return std::stoi(isoDate(day).substr(5, 2)) % 12 <= 2; }

private slots:
    void aTableThatIsAffordableIsTakenWhole() {
        const Table rows = roughWinters();
        QCOMPARE(sizeOf(sampleOfDays(rows, {}, 20'000)), rows.rowCount());
    }

    void aSampleHasEachSeasonAndTheEpisodes() {
        const Table rows = roughWinters();
        const std::vector<int> sample = sampleOfDays(rows, {}, 5000);
        VERIFY_NEAR(sizeOf(sample), 5000, 100);
        double winter = 0;
        double squares = 0;
        for (const int row : sample) {
            winter += isWinter(rows.day[row]) ? 1 : 0;
            squares += square(rows.value[row]);
        }
        VERIFY_NEAR(winter / sizeOf(sample), 0.25, 0.03);
        // 7 days of variance 400, 90 of 25 and 268 of 1.
        VERIFY_NEAR(std::sqrt(squares / sizeOf(sample)), std::sqrt(5318.0 / 365), 0.2);
    }

    void aSampleHasSomeDaysOfASourceThatSeldomHasValues() {
        Table rows = roughWinters();
        for (int row = 0; row < rows.rowCount(); ++row)
            rows.columns[1].numbers[row] =
                rows.day[row] - firstFixtureDay < 12 ? rows.columns[1].numbers[row] : missing;
        const Table sample = rows.select(sampleOfDays(rows, {{}, {"cmaq", "aod"}, {}}, 500));
        VERIFY_BETWEEN(sizeOf(sample.completeRows({"aod"})), 4 * 10, 12 * 10);
    }
};

AEROFUSE_TEST(DaySampleTest)
#include "day_sample_test.moc"
