#include "algorithms/inputs/fit_parameters.h"
#include "algorithms/inputs/model_parameters.h"
#include "algorithms/outputs/validation_parameters.h"
#include "core/fusion/automatic.h"

namespace aerofuse {

class FitAuto final : public AlgorithmOf<FitAuto> {
    Listing listing() const override {
        return {"fitauto", "Fit the best model automatically", Group::fit,
                "automatic,model selection,stacking,ensemble,sensors,default",
                "Fits the models that suit the data, and mixes those that predict held-out sites best. The log says "
                "what it chose, how accurate that is away from monitors, how the raw sources and the monitors alone "
                "compare, and whether each source helped.\n"
                "It works with any number of sources or none, for a single day or for years, and for any variable. "
                "Without TRANSFORM, it chooses the scale from the data.\n"
                "Example: INPUT=matchups.gpkg SOURCE_FIELDS=\"cmaq;aod\" COVARIATE_FIELDS=temperature OUTPUT=model.nc"};
    }

    void declareParameters() override {
        declareMatchups(*this);
        declareTerms(
            *this,
            "Gridded estimates, such as a chemical model and satellite AOD. They may have gaps, and there may be none.",
            optional);
        declareNetworks(*this);
        declareFoldCount(
            *this, "The number of folds of sites behind the accuracy that it states; 0 leaves out one site at a time.",
            advanced, AutoOptions().folds);
        declareSampling(*this);
        declareModelOutput(*this, "OUTPUT");
    }

    void execute(Run& run) const override {
        fitAndWrite(run, *autoRecipe({readTerms(run), readTransform(run), readSampling(run), readFoldCount(run)}));
    }
};

AEROFUSE_ALGORITHM(FitAuto)

} // namespace aerofuse
