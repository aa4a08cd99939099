#include "example_runs.h"

#include <QDirIterator>

#include <stdexcept>

namespace aerofuse::test {
namespace {

QVariantMap joinedParameters(std::initializer_list<QVariantMap> parts) {
    QVariantMap all;
    for (const QVariantMap& part : parts)
        all.insert(part);
    return all;
}

} // namespace

QVariantMap ExampleRun::into(const QString& folder) const {
    QVariantMap parameters = inputs;
    for (auto output = outputs.begin(); output != outputs.end(); ++output)
        parameters[output.key()] = QDir(folder).filePath(output.value());
    return parameters;
}

ExampleRuns::ExampleRuns() {
    const QStringList grids{path("cmaq.tif"), path("aod.tif")};
    const QStringList models{path("cmaq.nc"), path("root.nc")};
    const QVariantMap size{{"SITES", 10}, {"DAYS", 6}, {"COLUMNS", 12}, {"ROWS", 9}};
    const QVariantMap brief{{"CHAINS", 1}, {"WARMUP", 20}, {"DRAWS", 20}, {"THREADS", 2}};
    const QVariantMap table{{"INPUT", path("matchups.csv")}};
    const QVariantMap fit = joinedParameters({table, brief, {{"SOURCE_FIELDS", "cmaq"}}});
    const QVariantMap prediction{{"MODEL", models[0]}, {"GRIDS", grids}};
    const QVariantMap drawn = joinedParameters({prediction, {{"DRAWS", 40}}});
    mustRun("simulate", joinedParameters({size, {{"OUTPUT", folder_.path()}}}));
    mustRun("match", {{"INPUT", path("monitors.gpkg")}, {"GRIDS", grids}, {"OUTPUT", path("matchups.csv")}});
    mustRun("fitdownscaler", joinedParameters({fit, {{"OUTPUT", models[0]}}}));
    mustRun("fitdownscaler", joinedParameters({fit, {{"TRANSFORM", "sqrt"}, {"OUTPUT", models[1]}}}));

    const QMap<QString, QString> model{{"OUTPUT", "model.nc"}};
    const QMap<QString, QString> maps{{"OUTPUT", "mean.tif"}, {"OUTPUT_SD", "sd.nc"}};
    runs_ = {
        {"simulate", size, {{"OUTPUT", "region"}}},
        {"fuse",
         joinedParameters({table, brief, {{"SOURCES", grids[0]}, {"METHOD", "downscaler"}, {"FOLDS", 2}}}),
         {{"OUTPUT", "mean.tif"},
          {"OUTPUT_MODEL", "model.nc"},
          {"OUTPUT_SCORES", "scores.csv"},
          {"OUTPUT_REPORT", "report.html"}}},
        {"importmonitors", {{"INPUT", QStringList{path("matchups.csv")}}}, {{"OUTPUT", "monitors.csv"}}},
        {"importgrid", {{"INPUT", QStringList{grids[0]}}}, {{"OUTPUT", "stack.tif"}}},
        {"loadstacks", {{"INPUT", grids}}, {}},
        {"regrid", {{"INPUT", grids[0]}, {"REFERENCE", grids[1]}}, {{"OUTPUT", "stack.nc"}}},
        {"targetgrid", {{"SOURCES", grids}}, {{"OUTPUT", "cells.tif"}}},
        {"fillgaps", {{"INPUT", grids[1]}}, maps},
        {"match",
         joinedParameters({table, {{"GRIDS", grids}}}),
         {{"OUTPUT", "rows.gpkg"}, {"OUTPUT_REPORT", "report.html"}}},
        {"buffers", joinedParameters({table, {{"RADII", "500"}}}), {{"OUTPUT", "buffers.shp"}}},
        {"buffercovariates",
         joinedParameters({table,
                           {{"FEATURES", path("elevation.tif")},
                            {"STATISTIC", "mean"},
                            {"RADII", "5000"},
                            {"REFERENCE", grids[0]}}}),
         {{"OUTPUT", "rows.csv"}, {"OUTPUT_GRIDS", "covariates"}}},
        {"voronoi", joinedParameters({table, {{"POPULATION", path("population.tif")}}}), {{"OUTPUT", "cells.geojson"}}},
        {"fitdownscaler", fit, model},
        {"fitsvc", joinedParameters({fit, {{"SOURCE_FIELDS", "aod"}, {"GRIDS", grids}}}), model},
        {"fitauto", joinedParameters({fit, {{"FOLDS", 2}}}), model},
        {"fitspacetime", fit, model},
        {"fitkriging", fit, model},
        {"fitvna", table, model},
        {"fitensemble", joinedParameters({brief, {{"MODELS", models}, {"FOLDS", 2}}}), model},
        {"crossvalidate",
         {{"MODELS", QStringList{models[0]}}, {"FOLDS", 2}},
         {{"OUTPUT", "held_out.gpkg"}, {"OUTPUT_SCORES", "scores.csv"}, {"OUTPUT_REPORT", "report.html"}}},
        {"describe", {{"MODEL", models[0]}}, {{"OUTPUT", "parameters.xlsx"}, {"OUTPUT_REPORT", "report.html"}}},
        {"mapeffects", prediction, {{"OUTPUT", "effects/of/cmaq"}}},
        {"predictgrid", prediction, maps},
        {"predictpoints", joinedParameters({drawn, table}), {{"OUTPUT", "points.csv"}, {"OUTPUT_DRAWS", "draws.csv"}}},
        {"predictperiod", drawn, maps},
        {"exposure",
         joinedParameters({drawn, {{"ZONES", path("zones.gpkg")}, {"POPULATION", path("population.tif")}}}),
         {{"OUTPUT", "zones.gpkg"}, {"OUTPUT_DRAWS", "draws.csv"}}},
    };
}

const ExampleRun& ExampleRuns::of(const QString& id) const {
    for (const ExampleRun& run : runs_) {
        if (run.id == id)
            return run;
    }
    throw std::runtime_error("Add an example of '" + id.toStdString() + "' to example_runs.cpp.");
}

Outcome mustRun(const QString& id, const QVariantMap& parameters) {
    Outcome outcome = runAlgorithm(id, parameters);
    if (!outcome.ok)
        throw std::runtime_error((id + ": " + outcome.error).toStdString());
    return outcome;
}

QMap<QString, QByteArray> snapshotOf(const QString& folder) {
    QMap<QString, QByteArray> contents;
    QDirIterator walk(folder, QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDirIterator::Subdirectories);
    while (walk.hasNext()) {
        const QString path = walk.next();
        contents[QDir(folder).relativeFilePath(path)] = walk.fileInfo().isFile() ? readBytes(path) : QByteArray();
    }
    return contents;
}

} // namespace aerofuse::test
