#include "core/data/date.h"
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
};

AEROFUSE_TEST(DateTest)
#include "date_test.moc"
