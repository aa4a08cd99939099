#include "algorithms/inputs/stack_parameters.h"

#include "algorithms/framework/qgis_compat.h"
#include "algorithms/framework/unopened_parameter.h"
#include "algorithms/inputs/raster_parameters.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/agreement.h"
#include "core/io/grids/grid_import.h"
#include "core/io/raster/stack_writer.h"

namespace aerofuse {

void declareStacks(Algorithm& algorithm, const QString& name, const QString& title, const QString& help, int traits) {
    algorithm.declare(new Unopened<QgsProcessingParameterMultipleLayers>(name, title, compat::rasters), help, traits);
}

std::vector<StackPtr> readStacks(Run& run, const QString& name) {
    const std::vector<RasterSource> sources = readRasterSources(run, name);
    if (sources.empty() && !run.definition(name)->flags().testFlag(compat::optionalParameter))
        throw InputError(text(name.toStdString(), " is empty. Give at least one raster."));
    std::vector<StackPtr> stacks;
    for (const RasterSource& source : sources) {
        StackPtr stack = openStackOrNative(source, run.task().part(0));
        for (std::size_t earlier = 0; earlier < stacks.size(); ++earlier) {
            if (sameName(stacks[earlier]->name(), stack->name()))
                throw InputError(text("Two of ", name.toStdString(), " are named '", stack->name(), "': '",
                                      sources[earlier].path, "' and '", source.path, "'. Leave one out, or rename it: ",
                                      "a stack's name is the VARIABLE in its metadata, or else its file's name."));
        }
        stacks.push_back(std::move(stack));
    }
    warnOfOtherDays(stacks, run.task());
    return stacks;
}

void declareStack(Algorithm& algorithm, const QString& name, const QString& title, const QString& help) {
    algorithm.declare(new Unopened<QgsProcessingParameterRasterLayer>(name, title), help);
}

StackPtr readStack(Run& run, const QString& name) {
    const std::vector<StackPtr> stacks = readStacks(run, name);
    if (stacks.size() != 1)
        throw InputError(text(name.toStdString(), " names ", stacks.size(), " rasters. Give one."));
    return stacks.front();
}

void declareStackOutput(Algorithm& algorithm, const QString& name, const QString& title, const QString& help,
                        int traits) {
    const bool required = (traits & Algorithm::optional) == 0;
    algorithm.declare(
        new QgsProcessingParameterRasterDestination(name, title, QVariant(), /*optional=*/false, required),
        help + " End the name in .tif for GeoTIFF, or in .nc for CF NetCDF.", traits);
}

QString stageStackOutput(Run& run, const QString& name) {
    const QgsProcessingParameterDefinition* definition = run.definition(name);
    if (!run.has(name) && definition->flags().testFlag(compat::optionalParameter))
        return {};
    const QString path = QgsProcessingParameters::parameterAsOutputLayer(definition, run.parameters(), run.context());
    requireStackFormat(path, name);
    run.setResult(name, path);
    return run.outputs().stage(path);
}

} // namespace aerofuse
