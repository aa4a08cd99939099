#include "algorithms/inputs/spacetime_parameters.h"

namespace aerofuse {

class FitSpaceTime final : public AlgorithmOf<FitSpaceTime> {
    Listing listing() const override {
        return {
            "fitspacetime", "Fit a space-time model", Group::fit,
            "bayesian,kalman,gaussian process,plume,sensors,cmaq,aod",
            "Adds to the downscaler a daily spatial field that persists from day to day, so that it can place today's "
            "plume and bridge days on which a monitor is silent. It takes all sources at once, also those with gaps, "
            "and low-cost sensors beside reference monitors. It is usually the most accurate single model.\n"
            "It needs rows at three or more places on three or more days, and works on the square-root scale unless "
            "TRANSFORM says otherwise.\n"
            "Example: INPUT=matchups.gpkg SOURCE_FIELDS=\"cmaq;aod\" COVARIATE_FIELDS=temperature OUTPUT=spacetime.nc"};
    }

    void declareParameters() override { declareSpaceTimeFit(*this); }

    void execute(Run& run) const override { fitSpaceTimeAndWrite(run, spaceTimeRecipe); }
};

AEROFUSE_ALGORITHM(FitSpaceTime)

} // namespace aerofuse
