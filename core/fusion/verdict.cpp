#include "core/fusion/verdict.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/units.h"
#include "core/families/shared/design.h"
#include "core/fusion/candidates.h"
#include "core/fusion/site_gains.h"
#include "core/stats/correlation.h"
#include "core/stats/descriptive.h"
#include "core/validation/scores.h"

#include <algorithm>

namespace aerofuse::automatic {
namespace {

/// The leading candidate with one thing taken away.
struct Omission {
    std::string what; ///< Empty for the monitors alone.
    Terms terms;
    TablePtr rows;
};

std::vector<Omission> omissionsOf(const Terms& all, const TablePtr& rows) {
    std::vector<Omission> omissions;
    if (!all.predictors().empty())
        omissions.push_back({{}, {"monitors_alone", {}, {}, all.networks}, rows});
    for (const std::string& source : all.sources) {
        Terms terms{"without_" + source, {}, all.covariates, all.networks};
        std::remove_copy(all.sources.begin(), all.sources.end(), std::back_inserter(terms.sources), source);
        omissions.push_back({text("The source '", source, "'"), terms, rows});
    }
    if (const std::vector<int> reference = all.networks.referenceRows(*rows); sizeOf(reference) < rows->rowCount()) {
        omissions.push_back({"The sensors",
                             {"without_sensors", all.sources, all.covariates},
                             std::make_shared<Table>(rows->select(reference))});
    }
    return omissions;
}

std::string effectOf(const std::string& what, const ValidatedModel& with, const ValidatedModel& without,
                     const Table& rows) {
    std::map<int, const HeldOutPrediction*> ofRow;
    for (const HeldOutPrediction& each : with.predictions)
        ofRow[each.row] = &each;
    SiteGains gains;
    std::vector<HeldOutPrediction> aided;
    std::vector<HeldOutPrediction> unaided;
    for (const HeldOutPrediction& each : without.predictions) {
        if (const auto own = ofRow.find(each.row); own != ofRow.end()) {
            gains.add(rows.site[each.row], square(own->second->summary.mean - each.observed),
                      square(each.summary.mean - each.observed));
            aided.push_back(*own->second);
            unaided.push_back(each);
        }
    }
    const double evidence = gains.standardErrors();
    if (std::isnan(evidence))
        return text(what, " cannot be judged on so few sites.");
    return text(what,
                evidence > 2    ? " helped"
                : evidence < -2 ? " did harm"
                                : " made no clear difference",
                ": the leading candidate's RMSE is ", scoresOf(aided).rmse, " with and ", scoresOf(unaided).rmse,
                " without", std::abs(evidence) > 2 ? "." : ", which could be chance.");
}

std::string rawSourceSentence(const std::string& source, const ValidatedModel& fused, const Table& rows) {
    const Column& column = rows.column(source);
    std::vector<HeldOutPrediction> own;
    std::vector<HeldOutPrediction> raw;
    std::vector<double> readings;
    std::vector<double> values;
    for (const HeldOutPrediction& each : fused.predictions) {
        if (std::isnan(column.numbers[each.row]))
            continue;
        own.push_back(each);
        readings.push_back(each.observed);
        values.push_back(column.numbers[each.row]);
        raw.push_back({each.row, each.fold, each.observed, {values.back()}});
    }
    if (raw.size() < 3)
        return text("The raw '", source, "' has too few values at the monitors to be scored.");
    const double ratio = meanOf(values) / meanOf(readings);
    const bool unitsKnown = !column.unit.empty() && !rows.valueUnit.empty();
    if (unitsKnown ? sameUnit(column.unit, rows.valueUnit) : ratio > 0.25 && ratio < 4) {
        return text("The raw '", source, "' has an RMSE of ", scoresOf(raw).rmse, ", against ", scoresOf(own).rmse,
                    " for this model on the same rows.");
    }
    return text("The raw '", source, "' is on another scale than the readings; its correlation with them is ",
                std::round(100 * pearsonOf(values, readings)) / 100, ".");
}

std::string accuracySentence(const Validation& validation, int dayCount) {
    const Scores scores = scoresOf(validation.models.front().predictions);
    const int sampled = distinctDays(validation.rows);
    const std::string& unit = validation.rows.valueUnit;
    return text("Away from monitors, expect a daily error (RMSE) of ", scores.rmse, unit.empty() ? "" : " ", unit,
                ", with R² ", std::round(100 * scores.r2) / 100, "; the ", 100 * validation.options.level,
                "% intervals held ", std::round(1000 * scores.coverage) / 10, "% of the readings. This comes from ",
                counted(validation.foldLabels.size(), "fold"), " of held-out sites that each repeated the whole choice",
                sampled < dayCount ? text(", on ", sampled, " of the ", dayCount, " days.") : ".");
}

} // namespace

Assessment assess(const ModelPtr& chosen, const AutoOptions& options, int dayCount, double level, const Task& task) {
    const TablePtr& rows = chosen->training();
    const FoldOptions folds{Scheme::site, options.folds, 0, options.sampling.seed, {}};
    Assessment result;
    try {
        result.validation = crossValidate({chosen}, folds, {level, {}}, task.part(0.65).quiet());
    } catch (const InputError& error) {
        return {{text("Its accuracy is unknown, as it could not be validated. ", error.what())}, {}};
    }
    Validation& validation = *result.validation;
    result.sentences.push_back(accuracySentence(validation, dayCount));
    for (const std::string& source : options.terms.sources)
        result.sentences.push_back(rawSourceSentence(source, validation.models.front(), validation.rows));

    std::vector<Omission> omissions = omissionsOf(options.terms, rows);
    if (omissions.empty())
        return result;
    omissions.insert(omissions.begin(), {{}, options.terms, rows});
    omissions.front().terms.name = "leading_candidate";
    try {
        std::vector<ModelPtr> models;
        models.reserve(omissions.size());
        for (const Omission& each : omissions)
            models.push_back(
                leadingRecipe(options, each.terms, *rows)->fit(each.rows, FitPurpose::fold, task.part(0).quiet()));
        const Validation compared = crossValidate(models, folds, {level, {}}, task.part(0.35).quiet());
        validation.models.push_back(compared.models.front());
        for (int i = 1; i < sizeOf(omissions); ++i) {
            const ValidatedModel& without = validation.models.emplace_back(compared.models[i]);
            result.sentences.push_back(
                omissions[i].what.empty()
                    ? text("The monitors alone give an RMSE of ", scoresOf(without.predictions).rmse, ".")
                    : effectOf(omissions[i].what, compared.models.front(), without, compared.rows));
        }
    } catch (const InputError& error) {
        result.sentences.push_back(text("What the sources add could not be judged. ", error.what()));
    }
    return result;
}

} // namespace aerofuse::automatic
