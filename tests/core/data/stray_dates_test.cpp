#include "core/data/cleaning.h"
#include "grid_fixtures.h"
#include "reading_rows.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class StrayDatesTest : public QObject {
    Q_OBJECT

    /// The warnings or the error for site A on `count` days from each of `starts`, and site B on `stray`.
    static QString complaintAbout(const std::vector<const char*>& starts, int count, const char* stray = nullptr) {
        std::vector<SiteDayValue> readings;
        for (const char* start : starts) {
            for (int day = 0; day < count; ++day)
                readings.push_back({{"A", {10, 50}}, dayAt(start) + day, 1});
        }
        if (stray != nullptr)
            readings.push_back({{"B", {11, 50}}, dayAt(stray), 1});
        RecordingFeedback said;
        const QString error = errorOf([&] { cleanTable(tableOfReadings(readings), {}, Task(said)); });
        return error.isEmpty() ? said.warnings : "Error: " + error;
    }

private slots:
    void aMistypedCenturyIsRefusedByRow() {
        QCOMPARE(
            complaintAbout({"2020-06-01"}, 20, "1920-06-11"),
            "Error: The dates run from 1920-06-11 to 2020-06-20, which is more than 60 years. 1 row lies far from "
            "the other dates (2020-06-01 to 2020-06-20): 'B' on 1920-06-11. If the year is mistyped, correct it or "
            "delete the row.");
        VERIFY_MENTIONS(complaintAbout({"2020-06-01"}, 2, "2200-06-01"), "'B' on 2200-06-01");
    }

    void aNearerYearIsNamedInAWarning() {
        for (const char* stray : {"2002-06-11", "2021-06-11"})
            QVERIFY(complaintAbout({"2020-06-01"}, 20, stray).startsWith("1 row lies far from the other dates"));
    }

    void campaignsAndAnnualMeansAreNoStrays() {
        QCOMPARE(complaintAbout({"2010-06-01", "2015-06-01", "2020-06-01"}, 20), "");
        QCOMPARE(complaintAbout({"2010-07-01", "2011-07-01", "2012-07-01", "2013-07-01"}, 1, "2016-07-01"), "");
        QCOMPARE(complaintAbout({"2020-01-01"}, 366, "2021-12-31"), "");
    }
};

AEROFUSE_TEST(StrayDatesTest)
#include "stray_dates_test.moc"
