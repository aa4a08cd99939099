#include "suite.h"

#include "core/data/units.h"
#include "core/io/monitors/monitor_import.h"
#include "core/io/tables/delimited_text.h"

#include <QDir>
#include <QTemporaryDir>

using namespace aerofuse;

class MonitorImportTest : public QObject {
    Q_OBJECT

    static MonitorFile textFile(const std::string& content) {
        return {"text", [content](const NameTest& expects, const Task&) {
                    const auto read = [content, at = std::size_t{0}](char* buffer, std::size_t size) mutable {
                        const std::size_t count = content.copy(buffer, size, at);
                        at += count;
                        return count;
                    };
                    return std::make_unique<DelimitedText>(read, expects);
                }};
    }

    static std::string unitOfTable(const std::string& content) {
        const TableRequest request;
        const NameTest expects = [&](std::string_view name) { return request.expects(name); };
        const Task task;
        return interpretCells(collectCells(*textFile(content).open(expects, task), expects, task), request, task)
            .table.valueUnit;
    }

private slots:
    void knowsUnitsWrittenAsKoreanSymbols() {
        QCOMPARE(normalUnit("㎍/㎥"), std::string("µg/m³"));
        QCOMPARE(normalUnit("㎎/㎥"), std::string("mg/m³"));
    }

    void knowsUnitSpellings() {
        for (const char* spelling :
             {"ug/m3", "UG/M3", "micrograms/m**3", "μg m⁻³", "ug.m-3", "Micrograms/cubic meter (LC)"})
            QCOMPARE(normalUnit(spelling), std::string("µg/m³"));
        QVERIFY(sameUnit("kg m**-3", "kg/m3") && sameUnit("ppmV", "Parts per million") && sameUnit("m s**-1", "m s-1"));
        QVERIFY(!sameUnit("mg/m3", "ug/m3") && !sameUnit("ppb", "ppm"));
    }

    void convertsUnits() {
        const auto convert = [](double value, const char* from, const char* to, std::optional<Gas> gas = {}) {
            return unitConversion(from, to, gas).value_or(UnitConversion{missing, 0})(value);
        };
        QCOMPARE(convert(2e-9, "kg m-3", "ug/m3"), 2.0);
        QCOMPARE(convert(3e-8, "mol mol-1", "ppb"), 30.0);
        QCOMPARE(convert(212, "degF", "K"), 373.15);
        // The published factors for ozone: 1.96 at 25 °C, and 1.9957 at 20 °C.
        VERIFY_NEAR(convert(1, "ppb", "ug/m3", Gas{48, 25}), 1.96, 5e-3);
        VERIFY_NEAR(convert(1, "ppb", "ug/m3", Gas{48, 20}), 1.9957, 5e-4);
        QVERIFY(std::isnan(convert(1, "ppb", "ug/m3")));
    }

    void aTableKeepsItsUnit() {
        const std::string table = "site,date,lon,lat,value,unit\nA,2020-01-01,1,2,3,ppbv\n";
        QCOMPARE(unitOfTable(table), std::string("ppb"));
        VERIFY_MENTIONS(test::errorOf([&] { unitOfTable(table + "A,2020-01-02,1,2,3,ppm\n"); }), "several units");
    }

    void spillsToDiskWithoutLoss() {
        std::vector<MonitorFile> files;
        for (int hour = 23; hour >= 0; --hour) {
            std::string content = "site,date,hour,lon,lat,value,rh\n";
            for (int day = 0; day < 10; ++day) {
                for (int site = 1; site <= 3; ++site)
                    content += QString("S%1,%2,%3,%1,0,%4,%5\n")
                                   .arg(site)
                                   .arg(isoDate(day).c_str())
                                   .arg(hour)
                                   .arg(1000 * site + 24 * day + hour)
                                   .arg(day + site)
                                   .toStdString();
            }
            files.push_back(textFile(content));
        }
        const QTemporaryDir scratch;
        MonitorImportOptions options;
        options.scratchFolder = scratch.path().toStdString();
        options.heldReadings = 50;
        MonitorImport monitors(files, options, Task());
        QCOMPARE(QDir(scratch.path()).entryList(QDir::Files).size(), 3);
        QCOMPARE(monitors.rowCount(), 30);
        for (int i = 0; i < 30; ++i) {
            const int site = 1 + i / 10;
            const MonitorRow row = monitors.nextRow();
            QCOMPARE(row.day.day, i % 10);
            QCOMPARE(row.day.value, 1000 * site + 24 * row.day.day + 11.5);
            QCOMPARE(row.covariates.at(0), double(row.day.day + site));
        }
    }
};

AEROFUSE_TEST(MonitorImportTest)
#include "monitor_import_test.moc"
