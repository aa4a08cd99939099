#include "algorithms/inputs/model_parameters.h"
#include "algorithms/inputs/part_parameters.h"
#include "algorithms/inputs/prediction_parameters.h"
#include "algorithms/inputs/target_parameters.h"
#include "algorithms/outputs/map_job.h"
#include "core/prediction/grid_inputs.h"

namespace aerofuse {
namespace {

class PredictGrid final : public AlgorithmOf<PredictGrid> {
    Listing listing() const override {
        return {"predictgrid", "Predict daily maps", Group::predict,
                "predict,map,raster,grid,daily,uncertainty,interval,exceedance,downscale,pm2.5",
                "Maps a fitted model's mean, standard deviation, interval and probability of exceeding a threshold, "
                "each as a raster with a band per day, or per step of the model.\n"
                "GRIDS holds a stack for each of the model's sources and covariates, named as the column that it was "
                "fitted on. Each is read in its own CRS and resolution: a map cell takes the grid cell that contains "
                "its centre, or the area-weighted mean where it is coarser than the grid. By default the maps have "
                "the cells of the finest source, and the days that the sources cover.\n"
                "Example: qgis_process run aerofuse:predictgrid -- MODEL=model.nc GRIDS=cmaq.tif GRIDS=aod.tif "
                "CELL_SIZE=1000 OUTPUT=mean.tif OUTPUT_SD=sd.tif"};
    }

    void declareParameters() override {
        declarePredictionParameters(*this);
        declareTarget(*this);
        declareChoice("SCALE", "Scale", {"concentration", "model"},
                      "Whether to report concentrations, or values on the scale that the model was fitted on: the "
                      "square root or logarithm, if it has such a TRANSFORM.",
                      advanced);
        declareMapPart(*this);
        // A graphical model's output is optional only if its step's is.
        declareMapOutputs(*this, optional);
        declareApplicabilityOutput(*this);
    }

    void execute(Run& run) const override {
        const ModelPtr model = readModel(run);
        const Terms& terms = model->terms();
        const std::vector<StackPtr> grids = readGrids(run, *model);
        MapJob maps(run, neededStacks(terms.sources, grids), neededStacks(terms.covariates, grids), *model->training());
        const bool mapsApplicability = run.has("OUTPUT_APPLICABILITY");
        if (maps.hasOutputs())
            maps.write(*model, run.task(), readScenario(run, *model, grids));
        else if (!mapsApplicability)
            run.task().warning("No map of the prediction is written, as no output for it is given.");
        if (mapsApplicability)
            run.task().info(maps.writeApplicability(*model, run.task().part(0)).sentence());
    }
};

} // namespace

AEROFUSE_ALGORITHM(PredictGrid)

} // namespace aerofuse
