#include "algorithms/inputs/covariate_parameters.h"

#include "algorithms/framework/qgis_compat.h"
#include "algorithms/inputs/any_layer_parameters.h"
#include "algorithms/inputs/number_lists.h"
#include "algorithms/inputs/shape_source.h"
#include "core/base/errors.h"
#include "core/base/text.h"

#include <QRegularExpression>

namespace aerofuse {
namespace {

QStringList statisticChoices() {
    return {bufferStatisticNames.begin(), bufferStatisticNames.end()};
}

std::string readCovariateName(const Run& run) {
    std::string name = run.has("NAME") ? run.words("NAME") : run.choice("STATISTIC");
    if (QString::fromStdString(name).contains(QRegularExpression(R"([/\\:;,*?"<>|[:cntrl:]]|^\.)")))
        throw InputError(
            text("NAME '", name, "' cannot name a field and a file. Use letters, digits and underscores."));
    return name;
}

std::string unitOfStatistic(BufferStatistic statistic, const StackPtr& raster) {
    if (statistic == BufferStatistic::length || statistic == BufferStatistic::nearest)
        return "m";
    if (statistic == BufferStatistic::area)
        return "m²";
    return statistic == BufferStatistic::mean && raster ? raster->unit() : "";
}

Shapes readSelectedShapes(Run& run, BufferStatistic statistic, const Task& task) {
    if (run.has("CLASSES"))
        throw InputError("CLASSES selects the cells of a raster, but FEATURES is a vector layer. Use EXPRESSION, such "
                         "as \"class\" IN (21, 22).");
    const bool ofField = statistic == BufferStatistic::sum || statistic == BufferStatistic::mean;
    if (ofField && !run.has("FIELD"))
        throw InputError(text("STATISTIC=", run.choice("STATISTIC"), " needs FIELD. Name a field of numbers."));
    if (!ofField && run.has("FIELD"))
        task.warning("FIELD is ignored: only the statistics sum and mean use it.");
    const ShapeRequest request{statistic == BufferStatistic::length ? ShapeKind::line : ShapeKind::polygon,
                               ofField ? run.words("FIELD") : "", QString::fromStdString(run.words("EXPRESSION"))};
    LayerShapes layer = readShapeLayer(run, "FEATURES", request);
    checkStatistic(statistic, layer.shapes.kind);
    if (layer.shapes.parts.empty())
        task.warning("No feature of FEATURES is left to measure. Check the layer and EXPRESSION.");
    return std::move(layer).inLonLat(task);
}

} // namespace

void declareCovariate(Algorithm& algorithm) {
    declareVectorOrRaster(algorithm, "FEATURES", "BAND", "Features",
                          "Points, lines, polygons or a raster, such as emission sources, roads or land cover.");
    algorithm.declareChoice("STATISTIC", "Statistic", statisticChoices(),
                            "The length of lines (m); the area (m²) or fraction that polygons or raster classes cover; "
                            "the count of features or cells; the sum or mean of FIELD or of a raster; or the distance "
                            "(m) to the nearest feature.");
    algorithm.declare(new QgsProcessingParameterString("RADII", "Radii in metres"),
                      QString("Separated by commas. 0 stands for the cell of the target grid. Left empty, they are the "
                              "ESCAPE study's: %1 for lines, and otherwise %2.")
                          .arg(roadRadii, landUseRadii),
                      Algorithm::optional);
    algorithm.declare(new QgsProcessingParameterField("FIELD", "Field", QVariant(), "FEATURES", compat::anyField),
                      "For the sum or mean of a vector layer. A line or polygon adds to a sum by the share of it that "
                      "lies inside, and to a mean by its length or area there.",
                      Algorithm::optional);
    algorithm.declare(new QgsProcessingParameterExpression("EXPRESSION", "Select features", QVariant(), "FEATURES"),
                      "For a vector layer: a condition such as \"class\" = 'primary'.", Algorithm::optional);
    algorithm.declare(new QgsProcessingParameterString("CLASSES", "Select raster classes"),
                      "For a raster: values and ranges such as 11,21-24. Left empty, sum and mean take every cell, and "
                      "the other statistics those that are not 0.",
                      Algorithm::optional);
    algorithm.declare(new QgsProcessingParameterString("NAME", "Covariate name"),
                      "With NAME=road, the column and the stack for 300 m are both road_300, and the distance is "
                      "road_nearest. Left empty, it is the statistic's name.",
                      Algorithm::optional);
}

NamedCovariate readCovariate(Run& run, const Task& task) {
    const auto statistic =
        static_cast<BufferStatistic>(statisticChoices().indexOf(QString::fromStdString(run.choice("STATISTIC"))));
    const std::string name = readCovariateName(run);
    std::vector<double> radii = readRadii(run, landUseRadii, largestCovariateRadiusKm);
    const StackPtr raster = readRasterBand(run, "FEATURES", "BAND");
    NamedCovariate named{{}, unitOfStatistic(statistic, raster)};
    CovariateRequest& request = named.request;
    if (raster) {
        if (run.has("EXPRESSION") || run.has("FIELD"))
            throw InputError("FEATURES is a raster, which has no fields. Leave EXPRESSION and FIELD empty, and select "
                             "cells with CLASSES.");
        request.covariate = rasterCovariate(raster, readClasses(run), statistic, task);
    } else {
        const Shapes shapes = readSelectedShapes(run, statistic, task.part(0.5));
        request.covariate = shapeCovariate(shapes, statistic, task.part(0.5));
        if (shapes.kind == ShapeKind::line)
            radii = readRadii(run, roadRadii, largestCovariateRadiusKm);
    }
    if (statistic == BufferStatistic::nearest) {
        request.names = {name + "_nearest"};
        return named;
    }
    for (const double metres : radii) {
        request.radiiKm.push_back(metres / 1000);
        request.names.push_back(name + "_" + QString::number(metres, 'g', 12).replace('.', '_').toStdString());
    }
    return named;
}

} // namespace aerofuse
