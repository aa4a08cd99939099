#include "core/models/ensemble/ensemble.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/models/ensemble/mixture_forecaster.h"
#include "core/models/ensemble/shared_training.h"
#include "core/models/ensemble/weight_field.h"
#include "core/models/ensemble/weight_posterior.h"
#include "core/models/site_method.h"

#include <algorithm>

namespace aerofuse {
namespace ensemble {
namespace {

void addNew(std::vector<std::string>& names, const std::vector<std::string>& more,
            const std::vector<std::string>& except) {
    for (const std::string& name : more) {
        if (!containsName(names, name) && !containsName(except, name))
            names.push_back(name);
    }
}

class EnsembleRecipe final : public Recipe {
public:
    EnsembleRecipe(EnsembleOptions options, std::vector<RecipePtr> members)
        : options_(std::move(options)), members_(std::move(members)) {
        if (members_.size() < 2)
            throw InputError(text("An ensemble needs two or more models, but MODELS has ", members_.size(),
                                  ". Repeat MODELS for each model file."));
        terms_.name = options_.name.empty() ? "ensemble" : options_.name;
        for (const RecipePtr& member : members_) {
            addNew(terms_.sources, member->terms().sources, {});
            if (terms_.networks.field.empty())
                terms_.networks = member->terms().networks;
        }
        for (const RecipePtr& member : members_)
            addNew(terms_.covariates, member->terms().covariates, terms_.sources);
        addNew(terms_.covariates, options_.weightFields, terms_.sources);
    }

    std::string kind() const override { return "ensemble"; }
    const Terms& terms() const override { return terms_; }
    const EnsembleOptions& options() const { return options_; }
    ModelPtr fit(const TablePtr& rows, FitPurpose purpose, const Task& task) const override;

private:
    EnsembleOptions options_;
    std::vector<RecipePtr> members_;
    Terms terms_;
};

std::shared_ptr<const EnsembleRecipe> recipeOf(const EnsembleOptions& options, const std::vector<ModelPtr>& members) {
    std::vector<RecipePtr> recipes(members.size());
    std::transform(members.begin(), members.end(), recipes.begin(),
                   [](const ModelPtr& each) { return each->recipe(); });
    return std::make_shared<EnsembleRecipe>(options, recipes);
}

class EnsembleModel final : public Model {
public:
    EnsembleModel(const EnsembleOptions& options, std::vector<ModelPtr> members, TablePtr training, Posterior posterior,
                  std::vector<Place> sites, SiteMethod method)
        : recipe_(recipeOf(options, members)), members_(std::move(members)), training_(std::move(training)),
          posterior_(std::move(posterior)), sites_(std::move(sites)), method_(method) {}

    RecipePtr recipe() const override { return recipe_; }
    const TablePtr& training() const override { return training_; }
    const Posterior& posterior() const override { return posterior_; }
    std::vector<ModelPtr> members() const override { return members_; }

    std::optional<Transform> transform() const override {
        const std::optional<Transform> first = members_.front()->transform();
        const auto shares = [&](const ModelPtr& member) { return member->transform() == first; };
        return std::all_of(members_.begin(), members_.end(), shares) ? first : std::nullopt;
    }

    std::unique_ptr<Forecaster> forecaster(const ForecastOptions& options, const Task& task) const override {
        if (options.scale == Scale::model && !transform())
            throw InputError("The ensemble's members work on different scales, so it has no model scale. Use "
                             "SCALE=concentration.");
        return mix([&](const Model& member) { return member.forecaster(options, task.part(1.0 / sizeOf(members_))); },
                   task);
    }

    std::unique_ptr<Forecaster> conditionedOn(const Table& rows, const Task& task) const override {
        return mix([&](const Model& member) { return member.conditionedOn(rows, task.part(1.0 / sizeOf(members_))); },
                   task);
    }

    std::vector<Effect> effects(const Task& task) const override {
        return weightEffects(labelsOf(members_), weights(task));
    }

    void storeOwn(Tree& tree) const override {
        const EnsembleOptions& options = recipe_->options();
        tree.attributes["estimation"] = options.estimation == Estimation::joint ? "joint" : "two-stage";
        options.folds.store(tree);
        options.sampling.store(tree);
        method_.store(tree);
        tree.setTexts("weight_fields", "weight_field_index", options.weightFields);
        std::vector<double> coordinates;
        for (const Place& site : sites_)
            coordinates.insert(coordinates.end(), {site.x, site.y, site.z});
        tree.arrays["weight_places"] = {{{"weight_site", sites_.size()}, {"xyz", 3}}, coordinates};
    }

private:
    std::shared_ptr<const WeightField> weightField(const Task& task) const {
        const EnsembleOptions& options = recipe_->options();
        return std::make_shared<WeightField>(posterior_, sites_, sizeOf(members_), options.estimation,
                                             WeightCovariates(options.weightFields, *training_, FitPurpose::fold),
                                             method_.vecchia, task);
    }

    std::unique_ptr<Forecaster> mix(const std::function<std::unique_ptr<Forecaster>(const Model&)>& prepare,
                                    const Task& task) const {
        std::vector<std::unique_ptr<Forecaster>> prepared;
        for (const ModelPtr& member : members_)
            prepared.push_back(prepare(*member));
        return std::make_unique<MixtureForecaster>(std::move(prepared), weights(task));
    }

    MemberWeights weights(const Task& task) const {
        return [field = weightField(task)](const ForecastRequest& request) { return field->weightsFor(request); };
    }

    std::shared_ptr<const EnsembleRecipe> recipe_;
    std::vector<ModelPtr> members_;
    TablePtr training_;
    Posterior posterior_;
    std::vector<Place> sites_;
    SiteMethod method_;
};

ModelPtr fitWeights(const EnsembleOptions& options, std::vector<ModelPtr> members, const TablePtr& rows,
                    FitPurpose purpose, const Task& task) {
    const WeightCovariates covariates(options.weightFields, *rows, purpose);
    const MemberEvidence evidence(*rows, outOfSampleLogDensities(members, *rows, options.folds, task.part(0.4)),
                                  covariates);
    task.info(text("Learning the weights from the ", evidence.rowCount(), " of ", counted(rows->rowCount(), "row"),
                   " that two or more members predict, at ", counted(evidence.places().size(), "place"), "."));
    for (const std::string& name : options.weightFields) {
        if (const int lacking = rows->rowCount() - sizeOf(rows->completeRows({name})); lacking > 0)
            task.info(text("The weight field '", name, "' is missing in ", counted(lacking, "row"),
                           ". There, and wherever it is missing in prediction, it counts as its mean."));
    }
    const SiteMethod method =
        SiteMethod::choose(options.approximation, sizeOf(evidence.places()), options.sampling, task);
    Posterior posterior = emptyWeightPosterior(evidence, labelsOf(members), options.sampling);
    const auto sample = options.estimation == Estimation::joint ? sampleJointly : sampleInTwoStages;
    sample(evidence, SiteCorrelation(evidence.places(), method.vecchia), options.sampling, posterior, task.part(0.6));
    return std::make_shared<EnsembleModel>(options, std::move(members), rows, std::move(posterior), evidence.places(),
                                           method);
}

ModelPtr EnsembleRecipe::fit(const TablePtr& rows, FitPurpose purpose, const Task& task) const {
    const Task share = task.part(1.0 / (sizeOf(members_) + 1));
    std::vector<ModelPtr> fitted;
    for (const RecipePtr& member : members_)
        fitted.push_back(member->fit(rows, purpose, share));
    return fitWeights(options_, std::move(fitted), rows, purpose, share);
}

} // namespace
} // namespace ensemble

RecipePtr ensembleRecipe(EnsembleOptions options, std::vector<RecipePtr> members) {
    return std::make_shared<ensemble::EnsembleRecipe>(std::move(options), std::move(members));
}

ModelPtr combineModels(const EnsembleOptions& options, std::vector<ModelPtr> members, const Task& task) {
    const auto recipe = ensemble::recipeOf(options, members);
    const TablePtr rows = ensemble::sharedTraining(members);
    return ensemble::fitWeights(recipe->options(), std::move(members), rows, FitPurpose::direct, task);
}

ModelPtr loadEnsemble(const Tree& options, StoredParts parts) {
    const std::string& estimation = options.words("estimation");
    if (estimation != "joint" && estimation != "two-stage")
        throwDamaged("estimation");
    const std::vector<double>& coordinates = options.numbers("weight_places");
    std::vector<Place> sites;
    for (std::size_t i = 0; i + 2 < coordinates.size(); i += 3)
        sites.push_back({coordinates[i], coordinates[i + 1], coordinates[i + 2]});
    if (parts.members.size() < 2 || parts.posterior.variable("weight").width() != sizeOf(sites) * sizeOf(parts.members))
        throwDamaged("weight");
    const std::vector<std::string>& fields = options.texts("weight_fields");
    if (!fields.empty() && parts.posterior.variable("weight_effect").width() != sizeOf(fields) * sizeOf(parts.members))
        throwDamaged("weight_effect");
    const SiteMethod method = SiteMethod::load(options);
    const EnsembleOptions loaded{parts.terms.name,
                                 estimation == "joint" ? Estimation::joint : Estimation::twoStage,
                                 FoldOptions::load(options),
                                 SamplingOptions::load(options),
                                 fields,
                                 method.asked};
    return std::make_shared<ensemble::EnsembleModel>(loaded, std::move(parts.members), parts.training,
                                                     std::move(parts.posterior), std::move(sites), method);
}

} // namespace aerofuse
