#include "core/io/simulation/scenario_files.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/io/raster/gdal_projection.h"
#include "core/io/raster/stack_writer.h"
#include "core/io/tables/table_writers.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDate>

namespace aerofuse {
namespace {

using simulation::Scenario;

struct DatedReading {
    int day; ///< Counted from the scenario's first.
    simulation::Reading reading;
};

[[noreturn]] void throwUnwrittenLayer(const std::string& file, const std::string& reason) {
    throw FileError(text("Cannot write '", file, "': ", reason, ". Free some disk space, or choose another folder."));
}

void writeUndatedStack(const QString& path, const StackHeader& header, const std::vector<double>& cells) {
    StackWriter writer(path, header);
    writer.writeBand(0, cells);
    writer.close();
}

std::vector<DatedReading> writeDailyStacks(const Scenario& scenario, const ProjectionPtr& projection,
                                           const ScenarioPaths& paths, const Task& task) {
    std::vector<std::string> dates;
    for (Day day = scenario.days().first; day <= scenario.days().last; ++day)
        dates.push_back(isoDate(day));
    StackWriter truth(paths.truth, {scenario.lattice(projection), dates, "truth", "µg/m³"});
    StackWriter cmaq(paths.cmaq, {scenario.lattice(projection, simulation::modelCoarsening), dates, "cmaq", "µg/m³"});
    StackWriter aod(paths.aod, {scenario.lattice(projection), dates, "aod", "1"});

    std::vector<DatedReading> readings;
    scenario.simulate(task, [&](const simulation::SimulatedDay& day) {
        truth.writeBand(day.index, day.air.truth);
        cmaq.writeBand(day.index, day.air.cmaq);
        aod.writeBand(day.index, day.air.aod);
        for (const simulation::Reading& reading : day.readings)
            readings.push_back({day.index, reading});
    });
    truth.close();
    cmaq.close();
    aod.close();
    return readings;
}

void writeSimulatedMonitors(const Scenario& scenario, const Projection& projection,
                            const std::vector<DatedReading>& readings, const QString& path, const Task& task) {
    std::vector<Point> lonLat;
    for (const simulation::Monitor& monitor : scenario.monitors())
        lonLat.push_back(scenario.mapped(monitor.position));
    projection.toLonLat(lonLat);

    const CivilDate start = civilDate(scenario.days().first);
    const auto row = [&](int index) {
        task.advance(1.0 / sizeOf(readings));
        const auto& [day, reading] = readings[index];
        return OutputRow{{QString::fromStdString(scenario.monitors()[reading.monitor].name),
                          QDate(start.year, start.month, start.day).addDays(day), reading.value, QString("µg/m³")},
                         LonLat{lonLat[reading.monitor].x, lonLat[reading.monitor].y}};
    };
    const std::vector<OutputField> fields{
        {"site", FieldType::text}, {"date", FieldType::date}, {"value", FieldType::real}, {"unit", FieldType::text}};
    try {
        writeOgrTable({fields, RowGeometry::points, sizeOf(readings), row}, path, "GPKG", "monitors", task);
    } catch (const FileError& error) {
        throwUnwrittenLayer("monitors.gpkg", error.what());
    }
}

bool addSimulatedZones(const Scenario& scenario, GDALDataset& file) {
    OGRSpatialReference crs;
    crs.SetFromUserInput(Scenario::crs);
    OGRLayer* layer = file.CreateLayer("zones", &crs, wkbPolygon);
    OGRFieldDefn field("zone", OFTString);
    if (layer == nullptr || layer->CreateField(&field) != OGRERR_NONE)
        return false;
    for (const simulation::Zone& zone : scenario.landscape().zones) {
        OGRLinearRing ring;
        for (const Point& corner : zone.corners)
            ring.addPoint(scenario.mapped(corner).x, scenario.mapped(corner).y);
        ring.closeRings();
        OGRPolygon polygon;
        polygon.addRing(&ring);
        OGRFeature feature(layer->GetLayerDefn());
        feature.SetField(0, zone.name.c_str());
        feature.SetGeometry(&polygon);
        if (layer->CreateFeature(&feature) != OGRERR_NONE)
            return false;
    }
    return true;
}

void writeSimulatedZones(const Scenario& scenario, const QString& path) {
    const GdalFailures failures;
    GDALDatasetUniquePtr file(
        GetGDALDriverManager()->GetDriverByName("GPKG")->Create(qUtf8Printable(path), 0, 0, 0, GDT_Unknown, nullptr));
    const bool written = file && addSimulatedZones(scenario, *file);
    file.reset();
    if (!written || failures.any())
        throwUnwrittenLayer("zones.gpkg", failures.reason());
}

} // namespace

void writeScenario(const Scenario& scenario, const ScenarioPaths& paths, const Task& task) {
    const ProjectionPtr projection = projectionFrom(Scenario::crs);
    const simulation::Landscape& land = scenario.landscape();
    writeUndatedStack(paths.elevation, {scenario.lattice(projection), {""}, "elevation", "m"}, land.elevation);
    writeUndatedStack(paths.population, {scenario.lattice(projection), {""}, "population", "people"}, land.population);
    writeSimulatedZones(scenario, paths.zones);
    const std::vector<DatedReading> readings = writeDailyStacks(scenario, projection, paths, task.part(0.8));
    writeSimulatedMonitors(scenario, *projection, readings, paths.monitors, task.part(0.2));
    task.info(text("Simulated ", counted(readings.size(), "reading"), " at ",
                   counted(scenario.monitors().size(), "site"), ", ", isoRange(scenario.days()), "."));
}

} // namespace aerofuse
