#include "core/data/date.h"
#include "core/io/tables/date_text.h"
#include "suite.h"

#include <QDate>

using namespace aerofuse;

class DateTest : public QObject {
    Q_OBJECT
private slots:
    void agreesWithQtOverFourCenturies() {
        for (Day day = -73000; day < 73000; day += 7) {
            const std::string expected = QDate(1970, 1, 1).addDays(day).toString(Qt::ISODate).toStdString();
            QCOMPARE(isoDate(day), expected);
            QCOMPARE(parseIsoDate(expected), std::optional(day));
        }
    }

    void refusesWhatIsNoDate() {
        for (const char* words : {"2003-02-29", "2004-13-01", "2004-6-1", "2004/06/01", "20x4-06-01", ""})
            QVERIFY2(!parseIsoDate(words), words);
    }

    void aQuarterPastMidnightIsNoFractionOfADay() {
        const auto minuteOf = [](const char* cell) {
            return aerofuse::parseWrittenTime(cell).value_or(aerofuse::WrittenTime()).minute.value_or(-1);
        };
        QCOMPARE(minuteOf("0.15"), 15);
        QCOMPARE(minuteOf("0.30"), 30);
        QCOMPARE(minuteOf("1.30"), 90);
        QCOMPARE(minuteOf("0.25"), 360);
    }
};

AEROFUSE_TEST(DateTest)
#include "date_test.moc"
