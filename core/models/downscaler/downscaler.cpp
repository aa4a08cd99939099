#include "core/models/downscaler/downscaler.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/mcmc/representative_draws.h"
#include "core/models/downscaler/forecaster.h"
#include "core/models/downscaler/sampler.h"

namespace aerofuse {
namespace downscaler {
namespace {

class DownscalerRecipe final : public Recipe {
public:
    explicit DownscalerRecipe(DownscalerOptions options) : options_(std::move(options)) {}

    std::string kind() const override { return "downscaler"; }
    const Terms& terms() const override { return options_.terms; }
    const DownscalerOptions& options() const { return options_; }
    ModelPtr fit(const TablePtr& rows, FitPurpose purpose, const Task& task) const override;

private:
    DownscalerOptions options_;
};

class DownscalerModel final : public Model {
public:
    DownscalerModel(DownscalerOptions options, TablePtr training, Standardization standardization, Posterior posterior,
                    std::vector<int> predictionDraws)
        : recipe_(std::make_shared<DownscalerRecipe>(std::move(options))), training_(std::move(training)),
          standardization_(std::move(standardization)), posterior_(std::move(posterior)),
          predictionDraws_(std::move(predictionDraws)) {
        const std::vector<Hyperparameters> draws = hyperparameterDraws(posterior_, standardization_);
        for (const Hyperparameters& draw : draws)
            summary_.noiseVariance += draw.temporal.noiseVariance / sizeOf(draws);
        for (const int draw : predictionDraws_)
            summary_.points.push_back(draws[draw]);
    }

    RecipePtr recipe() const override { return recipe_; }
    const TablePtr& training() const override { return training_; }
    const Posterior& posterior() const override { return posterior_; }
    std::optional<Transform> transform() const override { return recipe_->options().transform; }

    std::unique_ptr<Forecaster> forecaster(const ForecastOptions& options, const Task& task) const override {
        return given(*training_, options, task);
    }

    std::unique_ptr<Forecaster> conditionedOn(const Table& rows, const Task& task) const override {
        return given(rows, {}, task);
    }

    void storeOwn(Tree& tree) const override {
        tree.attributes["transform"] = transformName(recipe_->options().transform);
        recipe_->options().sampling.store(tree);
        standardization_.store(tree);
        tree.setNumbers("prediction_draws", "prediction_point", {predictionDraws_.begin(), predictionDraws_.end()});
    }

private:
    std::unique_ptr<Forecaster> given(const Table& rows, const ForecastOptions& options, const Task& task) const {
        const Table complete = rows.select(rows.completeRows(terms().predictors()));
        checkEnoughRows(complete, terms(), 1, 1);
        const DayRange trained = training_->dayRange();
        const DayRange covered = complete.dayRange();
        const SufficientStatistics statistics(
            complete, terms(), standardization_,
            {std::min(trained.first, covered.first), std::max(trained.last, covered.last)}, FitPurpose::fold);
        return makeForecaster(statistics, terms(), standardization_, summary_, options, task);
    }

    std::shared_ptr<const DownscalerRecipe> recipe_;
    TablePtr training_;
    Standardization standardization_;
    Posterior posterior_;
    std::vector<int> predictionDraws_;
    HyperparameterSummary summary_;
};

std::vector<int> drawsForPrediction(const Posterior& posterior) {
    constexpr int points = 16;
    std::vector<std::vector<double>> quantities;
    for (const std::string& name : hyperparameterNames())
        quantities.push_back(posterior.variable(name).values);
    return representativeDraws(quantities, points);
}

ModelPtr DownscalerRecipe::fit(const TablePtr& rows, FitPurpose purpose, const Task& task) const {
    checkTerms(terms(), *rows);
    const Table complete = rows->select(rows->completeRows(terms().predictors()));
    checkEnoughRows(complete, terms(), 3, 3);
    checkCalendar(rows->dayRange());
    reportCompleteRows(*rows, terms(), task);
    Standardization standardization = Standardization::learn(complete, terms(), options_.transform, task);
    const SufficientStatistics statistics(complete, terms(), standardization, rows->dayRange(), purpose);
    Posterior posterior = samplePosterior(statistics, terms(), standardization, options_.sampling, task);
    std::vector<int> predictionDraws = drawsForPrediction(posterior);
    return std::make_shared<DownscalerModel>(options_, rows, std::move(standardization), std::move(posterior),
                                             std::move(predictionDraws));
}

} // namespace
} // namespace downscaler

RecipePtr downscalerRecipe(DownscalerOptions options) {
    if (options.terms.sources.size() != 1)
        throw InputError(text("A downscaler takes exactly one source, but SOURCE_FIELDS names ",
                              quotedList(options.terms.sources), ". Fit one for each source, and combine them with ",
                              "fitensemble."));
    if (options.terms.name.empty())
        options.terms.name = "downscaler_" + options.terms.sources.front();
    return std::make_shared<downscaler::DownscalerRecipe>(std::move(options));
}

ModelPtr loadDownscaler(const Tree& options, StoredParts parts) {
    if (parts.terms.sources.size() != 1)
        throwDamaged("sources");
    checkCalendar(parts.training->dayRange());
    std::vector<int> draws =
        options.integers("prediction_draws", 0, parts.posterior.chains * parts.posterior.draws - 1);
    if (draws.empty())
        throwDamaged("prediction_draws");
    return std::make_shared<downscaler::DownscalerModel>(
        DownscalerOptions{parts.terms, transformNamed(options.words("transform")), SamplingOptions::load(options)},
        parts.training, Standardization::load(options, parts.terms), std::move(parts.posterior), std::move(draws));
}

} // namespace aerofuse
