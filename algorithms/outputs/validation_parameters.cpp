#include "algorithms/outputs/validation_parameters.h"

#include "algorithms/framework/qgis_compat.h"
#include "core/base/errors.h"

#include <climits>

namespace aerofuse {

void declareFoldCount(Algorithm& algorithm, const QString& help, int traits, int byDefault) {
    algorithm.declareInteger("FOLDS", "Folds", byDefault, 0, INT_MAX, help, traits);
}

int readFoldCount(const Run& run) {
    const int count = run.integer("FOLDS");
    checkFoldCount(count);
    return count;
}

void declareValidationPlan(Algorithm& algorithm) {
    algorithm.declareChoice("VALIDATION", "Validation", {"quick", "refit"},
                            "'quick' keeps the whole fit's few hyperparameters in each fold, and learns anew whatever "
                            "could memorize a reading. 'refit' repeats the whole fit in each fold, at about ten times "
                            "the cost.",
                            Algorithm::optional | Algorithm::advanced);
}

ValidationPlan readValidationPlan(const Run& run) {
    ValidationPlan plan;
    plan.folds.count = readFoldCount(run);
    plan.folds.seed = run.integer("SEED");
    plan.learning =
        run.choice("VALIDATION") == "quick" ? FoldForecasts::Learning::quick : FoldForecasts::Learning::refit;
    return plan;
}

void declareFolds(Algorithm& algorithm, Scheme byDefault) {
    QStringList schemes{QString::fromStdString(schemeName(byDefault))};
    for (const Scheme scheme : {Scheme::site, Scheme::random, Scheme::cluster, Scheme::buffer, Scheme::time}) {
        if (scheme != byDefault)
            schemes.append(QString::fromStdString(schemeName(scheme)));
    }
    algorithm.declareChoice("SCHEME", "Rows held out together", schemes,
                            "'site' holds out whole sites, and so tests places without a monitor. 'random' holds out "
                            "single site-days. 'cluster' holds out groups of neighbouring sites. 'buffer' is 'site' "
                            "without training on any monitor within BUFFER. 'time' holds out blocks of days.");
    declareFoldCount(algorithm, "The number of folds; 0 leaves out one site, site-day or day at a time.");
    algorithm.declare(
        new QgsProcessingParameterNumber("BUFFER", "Buffer (metres)", compat::realNumber, QVariant(), true, 0),
        "For SCHEME=buffer: monitors within this ground distance of a held-out site do not train.",
        Algorithm::optional);
}

FoldOptions readFolds(const Run& run) {
    FoldOptions options{schemeNamed(run.choice("SCHEME")),
                        readFoldCount(run),
                        run.number("BUFFER").value_or(0),
                        run.integer("SEED"),
                        {}};
    if (options.bufferMetres > 0 && options.scheme != Scheme::buffer)
        throw InputError("BUFFER works only with SCHEME=buffer. Choose that scheme, or leave BUFFER empty.");
    return options;
}

void declareScoreOutputs(Algorithm& algorithm) {
    declareTableOutput(algorithm, "OUTPUT_SCORES", "Scores", RowGeometry::none,
                       "Held-out scores of each model: overall, on the rows common to all models, for sites' annual "
                       "means, and by day, site and group.",
                       Algorithm::optional);
    algorithm.declareNumberOutput("RMSE", "Held-out root mean square error");
    algorithm.declareNumberOutput("R2", "Held-out R²");
    algorithm.declareNumberOutput("COVERAGE", "Share of held-out readings inside their intervals");
    algorithm.declareNumberOutput("CRPS", "Held-out continuous ranked probability score");
}

void ScoreOutputs::write(const std::vector<ScoreRow>& scores) {
    const Scores first = scores.empty() ? Scores() : scores.front().scores;
    run_.setNumber("RMSE", first.rmse);
    run_.setNumber("R2", first.r2);
    run_.setNumber("COVERAGE", first.coverage);
    run_.setNumber("CRPS", first.crps);
    const auto fields = withRealFields(
        {{"model", FieldType::text}, {"by", FieldType::text}, {"group", FieldType::text}, {"n", FieldType::integer}},
        {"rmse", "mae", "median_ae", "bias", "r2", "coverage", "mean_sd", "crps"});
    table_.write(fields, RowGeometry::none, sizeOf(scores), [&](int i) {
        const auto& [model, by, group, s] = scores[i];
        return OutputRow{{QString::fromStdString(model), QString::fromStdString(by), QString::fromStdString(group), s.n,
                          s.rmse, s.mae, s.medianAe, s.bias, s.r2, s.coverage, s.meanSd, s.crps},
                         {}};
    });
}

} // namespace aerofuse
