#include "algorithms/inputs/spacetime_parameters.h"

namespace aerofuse {

class FitKriging final : public AlgorithmOf<FitKriging> {
    Listing listing() const override {
        return {"fitkriging", "Fit daily kriging", Group::fit,
                "bayesian,kriging,interpolation,external drift,epa downscaler,sensors",
                "Kriges each day's readings with the sources as drift, the approach of EPA's Downscaler. Days share "
                "their hyperparameters and the mean of their coefficients, so a day with three monitors works, and so "
                "does a single day.\n"
                "It works on the square-root scale unless TRANSFORM says otherwise.\n"
                "Example: INPUT=matchups.gpkg SOURCE_FIELDS=cmaq OUTPUT=kriging.nc"};
    }

    void declareParameters() override { declareSpaceTimeFit(*this); }

    void execute(Run& run) const override { fitSpaceTimeAndWrite(run, krigingRecipe); }
};

AEROFUSE_ALGORITHM(FitKriging)

} // namespace aerofuse
