#include "algorithms/framework/qgis_compat.h"
#include "algorithms/inputs/day_parameters.h"
#include "algorithms/inputs/monitor_files.h"
#include "algorithms/inputs/table_parameters.h"
#include "algorithms/inputs/table_source.h"
#include "algorithms/outputs/monitor_output.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/monitors/monitor_import.h"
#include <QTemporaryDir>

namespace aerofuse {
namespace {

void readValidRange(const Run& run, MonitorImportOptions& options) {
    if (!run.has("VALID_RANGE"))
        return;
    const QList<double> range =
        QgsProcessingParameters::parameterAsRange(run.definition("VALID_RANGE"), run.parameters(), run.context());
    if (range.size() != 2 || range[0] > range[1])
        throw InputError("VALID_RANGE must be the lowest and then the highest valid reading, as in -5,1000.");
    options.lowest = std::fmax(range[0], -infinity);
    options.highest = std::fmin(range[1], infinity);
}

MonitorImportOptions readMonitorImportOptions(Run& run) {
    MonitorImportOptions options;
    options.request = readTableRequest(run);
    const QgsCoordinateReferenceSystem crs = readInputCrs(run);
    if (crs.isValid())
        options.request.crs = tableCrs(crs, run.context());
    options.day = readDayOptions(run);
    options.pollutant = run.words("POLLUTANT");
    options.minHours = run.integer("MIN_HOURS");
    readValidRange(run, options);
    if (const std::string label = run.choice("HOUR_LABEL"); label != "auto")
        options.hourEnding = label == "ending";
    for (const QString& flag : QString::fromStdString(run.words("INVALID_FLAGS")).split(',', Qt::SkipEmptyParts))
        options.invalidFlags.push_back(flag.trimmed().toStdString());
    if (run.has("SITES")) {
        TableRequest list;
        list.xField = options.request.xField;
        list.yField = options.request.yField;
        list.dateOrder = options.request.dateOrder;
        list.encoding = options.request.encoding;
        list.needs = TableNeeds::positionsOnly();
        options.stationList = readTableSource(run, "SITES", list, crs);
    }
    return options;
}

class ImportMonitors final : public AlgorithmOf<ImportMonitors> {
    Listing listing() const override {
        return {"importmonitors", "Import monitor files", Group::prepare,
                "import,monitors,stations,hourly,daily,epa,aqs,airdata,airnow,openaq,eea,uk-air,aurn,cpcb,csv,xlsx",
                "Turns downloaded monitor files into points with a row per site and day. It recognises EPA AirData and "
                "Download Daily Data, AirNow, OpenAQ, the EEA, UK-AIR and India's CPCB, and reads any ordinary table, "
                "long or with a column per site.\n"
                "It picks one pollutant, converts units, drops flagged and missing readings, turns hours or minutes "
                "into local standard days, and averages a site's instruments. The log says what was taken and dropped, "
                "and where values look stuck.\n"
                "Example: INPUT=hourly_88101_2023.zip OUTPUT=monitors.gpkg"};
    }

    void declareParameters() override {
        declare(new QgsProcessingParameterMultipleLayers("INPUT", "Monitor files", compat::files),
                "CSV files, workbooks, Parquet files, or zips or folders of them. Formats may be mixed.");
        declareTable(*this, "SITES", "Station list",
                     "A layer or table with each site's id and position, for files that have no coordinates. Its other "
                     "fields, such as the station type, are kept.",
                     optional);
        declare(new QgsProcessingParameterString("POLLUTANT", "Pollutant"),
                "A name such as PM2.5, O3 or NO2, or a code such as 88101. Left empty, it is PM2.5, or else the only "
                "one in the files.",
                optional);
        declareDayParameters(*this);
        declareInteger("MIN_HOURS", "Fewest hours in a day", 18, 1, hoursPerDay,
                       "An instrument's day is dropped unless this many of its hours have a valid reading.");
        declare(new QgsProcessingParameterRange("VALID_RANGE", "Valid range", compat::realNumber),
                "The lowest and highest valid reading, in the output's unit, as in -5,1000. Others are dropped before "
                "days are made. Left empty, negative readings are kept too.",
                optional);
        declareChoice("HOUR_LABEL", "A time marks its hour's", {"auto", "beginning", "ending"},
                      "Whether 01:00 stands for the hour after or before it. With auto, it is the format's rule; an "
                      "ordinary table is hour-beginning unless it says otherwise or has the time 24:00.",
                      optional | advanced);
        declare(new QgsProcessingParameterString("INVALID_FLAGS", "Further flags of invalid readings"),
                "Entries of the flag field, or words in place of a number, that mark a reading as invalid. Separate "
                "them with commas.",
                optional | advanced);
        declareTableFields(*this, {}, advanced);
        declareTableOutput(*this, "OUTPUT", "Monitors", RowGeometry::points,
                           "Points with site, date, value, unit, pollutant, utc_offset, hours and the sites' fields.");
    }

    void execute(Run& run) const override {
        TableOutput output(run, "OUTPUT");
        const std::vector<MonitorFile> files =
            findMonitorFiles(run, "INPUT", QString::fromStdString(run.words("SITES")));
        MonitorImportOptions options = readMonitorImportOptions(run);
        const QTemporaryDir scratch(QgsProcessingUtils::tempFolder() + "/monitors");
        if (!scratch.isValid())
            throw FileError("Cannot make a scratch folder. Check Processing's temporary folder in the options.");
        options.scratchFolder = scratch.path().toStdString();
        MonitorImport monitors(files, options, run.task().part(0.85));
        writeImportedMonitors(output, monitors, run.task().part(0.15));
    }
};

} // namespace

AEROFUSE_ALGORITHM(ImportMonitors)

} // namespace aerofuse
