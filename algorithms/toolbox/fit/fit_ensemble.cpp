#include "algorithms/inputs/fit_parameters.h"
#include "algorithms/inputs/model_parameters.h"
#include "algorithms/outputs/validation_parameters.h"
#include "core/families/ensemble/ensemble.h"

namespace aerofuse {

class FitEnsemble final : public AlgorithmOf<FitEnsemble> {
    Listing listing() const override {
        return {"fitensemble", "Fit an ensemble", Group::fit, "bayesian,model averaging,weights,mixture,combine",
                "Combines fitted models with weights that vary in space, as Murray, Chang, Holmes and Liu (2018) do, "
                "and optionally with covariates. "
                "The weights are learned from each member's predictions of rows that it was not shown, and are kriged "
                "to places without a monitor. Where a member has no prediction, such as under a cloud, the others "
                "share its weight.\n"
                "The mean, SD and intervals are those of the mixture. The model file holds the members too.\n"
                "Example: MODELS=cmaq.nc MODELS=aod.nc OUTPUT=ensemble.nc"};
    }

    void declareParameters() override {
        declareModels(*this, "Two or more models that were fitted on the same monitors.");
        declareChoice("ESTIMATION", "Estimation", {"joint", "two-stage"},
                      "'joint' estimates the weights together with their spatial process. 'two-stage' estimates each "
                      "site's weights alone, then kriges their medians.");
        declareFolds(*this, Scheme::random);
        declare(new QgsProcessingParameterString("WEIGHT_FIELDS", "Weight fields"),
                "Fields of the members' table that the weights also vary with, such as wind or elevation, separated "
                "by semicolons. Prediction then needs a grid or field of each name. Where one has no value, it "
                "counts as its training mean.",
                optional);
        declareModelName(*this);
        declareApproximation(*this);
        declareSampling(*this);
        declareModelOutput(*this, "OUTPUT");
    }

    void execute(Run& run) const override {
        const EnsembleOptions options{run.words("NAME"),
                                      run.choice("ESTIMATION") == "joint" ? Estimation::joint : Estimation::twoStage,
                                      readFolds(run),
                                      readSampling(run),
                                      run.names("WEIGHT_FIELDS"),
                                      readApproximation(run)};
        const ModelOutput output(run, "OUTPUT");
        const ModelPtr model = combineModels(options, readModels(run), run.task());
        reportConverged(run, *model);
        output.write(*model);
    }
};

AEROFUSE_ALGORITHM(FitEnsemble)

} // namespace aerofuse
