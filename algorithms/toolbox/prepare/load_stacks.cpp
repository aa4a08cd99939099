#include "algorithms/inputs/stack_parameters.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingoutputs.h>

#include <QFileInfo>

namespace aerofuse {
namespace {

class LoadStacks final : public AlgorithmOf<LoadStacks> {
    Listing listing() const override {
        return {"loadstacks", "Load stacks with their days", Group::prepare,
                "load,open,style,colour,ramp,aqi,animate,temporal,play,days,view",
                "Adds stacks to the project as a run in the desktop adds its results: with a colour-blind-safe ramp, "
                "one scale across days, Air Quality Index styles, and days that play in the Temporal Controller. Use "
                "it for files from the command line, from a folder output or from a colleague. A stack that is in the "
                "project already is styled in place.\n"
                "Example: INPUT=pm25.tif INPUT=pm25_sd.tif"};
    }

    void declareParameters() override {
        declareStacks(*this, "INPUT", "Stacks", "Rasters with a band per day, month or year, or a folder of them.");
        addOutput(new QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", "Stacks"));
    }

    void execute(Run& run) const override {
        QStringList paths;
        for (const RasterSource& source : readRasterSources(run, "INPUT")) {
            openStack(source); // So that a file which is no stack fails with the reason.
            paths.append(QString::fromStdString(source.path));
            run.context().addLayerToLoadOnCompletion(paths.back(), {QFileInfo(paths.back()).completeBaseName(),
                                                                    run.context().project(), "OUTPUT_LAYERS",
                                                                    QgsProcessingUtils::LayerHint::Raster});
        }
        run.setResult("OUTPUT_LAYERS", paths);
    }
};

} // namespace

AEROFUSE_ALGORITHM(LoadStacks)

} // namespace aerofuse
