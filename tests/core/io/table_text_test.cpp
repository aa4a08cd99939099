#include "core/io/tables/cell_text.h"
#include "core/io/tables/date_text.h"
#include "core/io/tables/delimited_text.h"
#include "core/io/tables/field_names.h"
#include "core/io/tables/number_text.h"
#include "core/io/tables/taken_names.h"
#include "suite.h"
#include "table_samples.h"

#include <QRandomGenerator>

using namespace aerofuse;
using namespace aerofuse::test;

class TableTextTest : public QObject {
    Q_OBJECT

    /// Cells joined by | and rows by /.
    static QString split(const std::string& bytes, const std::string& encoding = {}) {
        DelimitedText records(readerOf(bytes), isUsualFieldName, encoding);
        QStringList rows;
        for (Record cells; records.next(cells);) {
            QStringList row;
            for (const std::string_view cell : cells)
                row.append(QString::fromStdString(std::string(cell)));
            rows.append(row.join('|'));
        }
        return rows.join('/');
    }

    static std::string utf16(const QString& words, bool bigEndian) {
        std::string bytes;
        for (const QChar letter : words) {
            bytes += static_cast<char>(bigEndian ? letter.row() : letter.cell());
            bytes += static_cast<char>(bigEndian ? letter.cell() : letter.row());
        }
        return bytes;
    }

private slots:
    void aRepeatedNameTakesTheFirstFreeNumber() {
        TakenNames taken({"Date", "date_3"});
        for (const auto& [asked, given] : {std::pair("site", "site"),
                                           {"date", "date_2"},
                                           {"DATE", "DATE_4"},
                                           {"date_2", "date_2_2"},
                                           {"Site", "Site_2"}})
            QCOMPARE(QString::fromStdString(taken.take(asked)), QString(given));
    }

    void readsNumbers() {
        const std::vector<std::pair<const char*, double>> cases{{"11.6", 11.6},
                                                                {"11,6", 11.6},
                                                                {"-0,5", -0.5},
                                                                {"\u22123.5", -3.5},
                                                                {"+2", 2},
                                                                {"1.5E+03", 1500},
                                                                {"1,5e-2", 0.015},
                                                                {"1,234.5", 1234.5},
                                                                {"1.234,5", 1234.5},
                                                                {".5", 0.5},
                                                                {"1\u00A0234,5", 1234.5},
                                                                {"1'234.5", 1234.5},
                                                                {"1.234.567", 1234567},
                                                                {"12,34,567", 1234567},
                                                                {"0,123", 0.123}};
        for (const auto& [cell, number] : cases) {
            for (const DecimalMark mark : {DecimalMark::either, DecimalMark::point, DecimalMark::comma})
                QVERIFY2(parseNumber(cell, mark) == number, cell);
        }
        for (const char* cell :
             {"", "-", "--1", "1 2", "1.2.3", "01.06.2004", "2004-06-01", "<2", "12a", "nan", "1e999"})
            QVERIFY2(!parseNumber(cell, DecimalMark::either), cell);
    }

    void settlesThousandsByTheMark() {
        QCOMPARE(parseNumber("1,234", DecimalMark::point), std::optional(1234.0));
        QCOMPARE(parseNumber("1,234", DecimalMark::comma), std::optional(1.234));
        QCOMPARE(parseNumber("-1.234", DecimalMark::comma), std::optional(-1234.0));
        QCOMPARE(parseNumber("1.234", DecimalMark::point), std::optional(1.234));
        QCOMPARE(decimalMarkShownBy("1,234"), DecimalMark::either);
        QCOMPARE(decimalMarkShownBy("1234,567"), DecimalMark::comma);
        QCOMPARE(decimalMarkShownBy("1,234,567"), DecimalMark::point);
    }

    void readsDegrees() {
        QCOMPARE(*parseCoordinate("86.8 W", DecimalMark::either), -86.8);
        QCOMPARE(*parseCoordinate("33°30'36\"N", DecimalMark::either), 33.51);
        QCOMPARE(*parseCoordinate("S 0° 30'", DecimalMark::either), -0.5);
        QVERIFY(!parseCoordinate("33°75'", DecimalMark::either));
        QVERIFY(!parseCoordinate("N", DecimalMark::either));
    }

    void readsDateSpellings() {
        // 38168 is Excel's number for 30 June 2004, the 182nd day of that leap year.
        for (const char* cell : {"2004-06-30", "2004/6/30", "2004.06.30", "20040630", "2004182", "38168", "38168,75",
                                 "2004063023", "2004-06-30T23:00:00-05:00", "2004-06-30 00:00", "20040630T120000Z",
                                 "30 June 2004", "30JUN2004", "June 30th, 2004", "Wed, 30 Jun 2004 08:00:00 GMT",
                                 "30. Juni 2004", "2004年6月30日", "30JUN2004:00:00:00"}) {
            for (const DateOrder order : dateOrders)
                QVERIFY2(parseWrittenDate(cell).in(order) == parseIsoDate("2004-06-30"), cell);
        }
        QCOMPARE(parseWrittenDate("1/6/04 1:00 PM").in(DateOrder::dmy), parseIsoDate("2004-06-01"));
        QCOMPARE(parseWrittenDate("1/6/99").in(DateOrder::mdy), parseIsoDate("1999-01-06"));
        for (const char* cell : {"", "2004", "2004-06", "2003-02-29", "153", "12570", "2003366", "June 2004", "total",
                                 "1 June 12:00", "2004-06-01 to 2004-06-30", "2004-06-01/2004-06-30", "-38168"})
            QVERIFY2(!parseWrittenDate(cell).exists(), cell);
    }

    void splitsQuotesAndLineEnds() {
        QCOMPARE(split("a,b\r\n \"x,\"\"y\"\"\" , z \r=\"007\",\"two\nlines\"\n5\" pipe,"),
                 QString("a|b/x,\"y\"|z/007|two\nlines/5\" pipe|"));
        VERIFY_MENTIONS(errorOf([] { split("a,b\n1,2\n\"3,4\n5,6\n"); }), "Row 3 opens a quotation mark");
        VERIFY_MENTIONS(errorOf([] { split("a,b\n\"1,2\n\"x\",4\n"); }), "Row 2 opens a quotation mark");
    }

    void onlyFormulasAreMarkedAsText() {
        for (const std::string formula : {"=1+1", "+A1", "-north", "@SUM(A1)", " =1", "'=1"}) {
            QVERIFY2(needsTextMark(formula), formula.c_str());
            QCOMPARE(std::string(withoutTextMark("'" + formula)), formula);
        }
        for (const char* plain : {"", "-", "-5.5", "a=b", "'s-Hertogenbosch"}) {
            QVERIFY2(!needsTextMark(plain), plain);
            QCOMPARE(std::string(withoutTextMark(plain)), plain);
        }
    }

    void findsTheSeparator() {
        QCOMPARE(split("lon;lat\n1,5;2,5\n3,5;4,5"), QString("lon|lat/1,5|2,5/3,5|4,5"));
        QCOMPARE(split("p\tq\n1,5\t2,5"), QString("p|q/1,5|2,5"));
        QCOMPARE(split("lon   lat\n 1.5  2.5"), QString("lon|lat/1.5|2.5"));
        QCOMPARE(split("By site and date\np,q\nNew York,2"), QString("By site and date/p|q/New York|2"));
    }

    void decodes() {
        const QString expected = "site|µg €/é|𝄞";
        QCOMPARE(split("\uFEFF\"site\",µg €\né,𝄞"), expected);
        for (const bool bigEndian : {false, true}) {
            QCOMPARE(split(utf16(QChar(0xFEFF) + QString("site,µg €\né,𝄞"), bigEndian)), expected);
            QCOMPARE(split(utf16("site,µg €\né,𝄞", bigEndian)), expected);
        }
        QCOMPARE(split("site,\xB5g \x80\nx,\xE9"), QString("site|µg €/x|é"));
        VERIFY_MENTIONS(errorOf([] { split(std::string("PK\3\4\0\0 binary content", 21)); }), "not a text table");
    }

    void readsOneLetterOfWindows1252() {
        QCOMPARE(split("a,\xB5"), QString("a|µ"));
        QCOMPARE(split("site,value\nOrl\xE9"
                       "ans,1\n"),
                 QString("site|value/Orléans|1"));
        QCOMPARE(split("site,value\nZ\xFCrich,1\n"), QString("site|value/Zürich|1"));
        // As in a file that was joined from two, and in one whose first such letter lies past the first block.
        QCOMPARE(split("a,b\né,\xE9\n"), QString("a|b/é|é"));
        QVERIFY(split(QByteArray("a,b\n").repeated(70'000).toStdString() + "c,\xFC\n").endsWith("a|b/c|ü"));
        VERIFY_MENTIONS(errorOf([] { split(std::string("site,\xB5\nx,\0y", 11)); }), "not a text table");
    }

    void findsUtf16BehindATitleInAnotherScript() {
        const QString title = QString("空气质量").repeated(5);
        QCOMPARE(split(utf16(title + "\nsite,value\nx,1", false)), title + "/site|value/x|1");
    }

    void ignoresAStrayByteAfterUtf16() {
        QCOMPARE(split(utf16("site,value\nx,1", false) + '\n'), QString("site|value/x|1"));
    }

    void decodesANamedEncoding() {
        // The second syllable is in Microsoft's code page 949, but not in IBM's.
        QCOMPARE(split("a,b\n\xBC\xAD,\x8C\x63", "CP949"), QString("a|b/서|똠"));
        QCOMPARE(split("a,b\n\xA3\xF3\x64\x9F,1", "windows-1250"), QString("a|b/Łódź|1"));
        QCOMPARE(split("\uFEFFa,b\né,1", "windows-1250"), QString("a|b/é|1"));
        // Each syllable starts at an odd byte, so the first block ends within one.
        QVERIFY(split("a,b\nx" + QByteArray("\xBC\xAD").repeated(140'000).toStdString() + ",1", "CP949") ==
                "a|b/x" + QString("서").repeated(140'000) + "|1");
        VERIFY_MENTIONS(errorOf([] { split("a,b\n\xE9,1", "UTF-8"); }), "It is not UTF-8 text. Correct ENCODING");
        VERIFY_MENTIONS(errorOf([] { split("a,b", "Korean2"); }), "ENCODING 'Korean2' is not known. Give a name");
    }

    void joinsRowsAcrossBlocks() {
        // The padding moves the end of the first block through every byte of a row.
        for (int padding = 0; padding < 16; ++padding) {
            QString words = "a,b" + QString(padding, ' ') + "\r\n";
            words += QString("𝄞,\"q\"\"r\"\r\n").repeated(21000);
            const QString expected = "a|b" + QString("/𝄞|q\"r").repeated(21000);
            QVERIFY(split(words.toStdString()) == expected);
            QVERIFY(split(utf16(words, false)) == expected);
        }
    }

    void readsOrRefusesDamagedText() {
        const std::string clean =
            "site,date,lon,lat,value\n\"007\",2004-06-30T01:00,-86.8,33.5,1.5\nb,1 Jul 2004,3,4,NA\n";
        const std::string letters = "\",;\t\r\n -.:/09eT\xC3\xFF(";
        QRandomGenerator random(1);
        int read = 0;
        for (int trial = 0; trial < 5000; ++trial) {
            std::string damaged = clean;
            for (int change = 0; change < 3; ++change)
                damaged.replace(random.bounded(int(damaged.size())), random.bounded(3), random.bounded(3),
                                letters[random.bounded(int(letters.size()))]);
            try {
                const Table table = interpretText(damaged).table;
                QCOMPARE(table.value.size(), table.day.size());
                VERIFY_BETWEEN(table.sites.at(table.site.back()).position.lat, -90, 90);
                ++read;
            } catch (const InputError&) {
                continue;
            }
        }
        QVERIFY(read > 100);
    }
};

AEROFUSE_TEST(TableTextTest)
#include "table_text_test.moc"
