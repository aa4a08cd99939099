#include "fuzz_targets.h"

#include "algorithms/io/model_file.h"
#include "core/base/errors.h"
#include "core/data/band_calendar.h"
#include "core/data/cleaning.h"
#include "core/monitors/monitor_import.h"
#include "core/native/time_text.h"
#include "core/native/variable_sum.h"
#include "core/tables/delimited_text.h"
#include "core/tables/number_text.h"
#include "core/tables/time_text.h"
#include "stored_models.h"

#include <gdal.h>

#include <sstream>

namespace aerofuse::test {
namespace {

void insist(bool holds, const char* what) {
    if (!holds)
        throw std::logic_error(what);
}

template <class Action>
void mayRefuse(const Action& action) {
    try {
        action();
    } catch (const InputError&) {
        return;
    }
}

void insistOnRealDay(Day day) {
    insist(parseIsoDate(isoDate(day)) == day, "a day is off the calendar");
}

void insistOnRealStep(const TimeStep& step) {
    if (step.period) {
        insistOnRealDay(step.period->first);
        insistOnRealDay(step.period->last);
    } else if (step.isDated()) {
        insistOnRealDay(dayAtSeconds(step.seconds));
    }
}

ByteReader readerOf(std::string_view bytes) {
    return [bytes](char* buffer, std::size_t size) mutable {
        const std::size_t count = bytes.copy(buffer, size);
        bytes.remove_prefix(count);
        return count;
    };
}

} // namespace

void fuzzTable(std::string_view bytes) {
    const Task task(1);
    mayRefuse([&] {
        const TableRequest request;
        const NameTest expects = [&](std::string_view name) { return request.expects(name); };
        DelimitedText records(readerOf(bytes), expects);
        const Table table =
            cleanTable(interpretCells(collectCells(records, expects, task), request, task).table, {}, task);
        for (int row = 0; row < table.rowCount(); ++row) {
            const LonLat position = table.sites.at(table.site.at(row)).position;
            insist(std::abs(position.lat) <= 90 && std::abs(position.lon) <= 360, "a site is off the Earth");
            insist(std::isfinite(table.value.at(row)), "a reading is no number");
            insistOnRealDay(table.day[row]);
        }
    });
    mayRefuse([&] {
        MonitorImportOptions options;
        options.minHours = 1;
        const auto open = [&](const NameTest& expects, const Task& /*task*/) {
            return std::make_unique<DelimitedText>(readerOf(bytes), expects);
        };
        MonitorImport imported({{"fuzz.csv", open}}, options, task);
        for (int row = 0; row < imported.rowCount(); ++row)
            insistOnRealDay(imported.nextRow().day.day);
    });
}

void fuzzDate(std::string_view bytes) {
    const WrittenDate date = parseWrittenDate(bytes);
    for (const std::optional<Day>& day : date.days) {
        if (day)
            insistOnRealDay(*day);
    }
    for (const std::string_view cell : {bytes, date.time}) {
        const int minute = parseWrittenTime(cell).value_or(WrittenTime()).minute.value_or(0);
        insist(minute >= 0 && minute <= minutesPerDay, "a time is outside its day");
    }
    for (const DecimalMark mark : {DecimalMark::either, DecimalMark::point, DecimalMark::comma})
        insist(std::isfinite(parseNumber(bytes, mark).value_or(0)) &&
                   std::isfinite(parseCoordinate(bytes, mark).value_or(0)),
               "a number is not finite");
    if (const std::optional<WrittenMoment> moment = parseMoment(std::string(bytes)))
        moment->seconds();
    for (const char* calendar : {"standard", "noleap"}) {
        for (const double value : {0.0, 1.5, -1e5, 1e18, missing})
            mayRefuse([&] { insistOnRealStep(TimeUnits(std::string(bytes), calendar).at(value)); });
    }
}

void fuzzBands(std::string_view bytes) {
    std::vector<std::string> names;
    std::istringstream lines{std::string(bytes)};
    for (std::string name; std::getline(lines, name);) {
        names.push_back(name);
        seriesName(name);
        for (const bool coarse : {false, true})
            insistOnRealStep(stepInName(name, coarse));
        mayRefuse([&] { parseVariableSum(name); });
    }
    mayRefuse([&] {
        const BandCalendar calendar(names, "fuzz.tif");
        for (const Day day : calendar.days())
            insist(calendar.bandOn(day).value_or(sizeOf(names)) < sizeOf(names), "a listed day has no band");
    });
}

void fuzzModel(std::string_view bytes) {
    static const std::vector<Tree> stored = [] {
        GDALAllRegister();
        std::vector<Tree> trees;
        for (const QString& file : storedModelFiles())
            trees.push_back(readTreeFile(file));
        return trees;
    }();
    const auto byte = [&](std::size_t at) { return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0; };
    Tree tree = stored.at(byte(0) % stored.size());
    for (std::size_t at = 1; at + 3 < bytes.size() && countEntries(tree) > 0; at += 4)
        harmEntry(tree, (byte(at) + 256 * byte(at + 1)) % countEntries(tree), byte(at + 2) % kindsOfHarm, byte(at + 3));
    survivesUse(tree);
}

} // namespace aerofuse::test

#ifdef AEROFUSE_FUZZER
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace aerofuse::test;
    static const auto target = std::map<std::string, void (*)(std::string_view)>{
        {"table", fuzzTable},
        {"date", fuzzDate},
        {"bands", fuzzBands},
        {"model", fuzzModel}}.at(std::getenv("AEROFUSE_FUZZ_TARGET"));
    target({bytes, size});
    return 0;
}
#endif
