#include "core/fusion/fusion.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/cleaning.h"
#include "core/families/downscaler/downscaler.h"
#include "core/families/ensemble/ensemble.h"
#include "core/families/shared/design.h"
#include "core/families/spacetime/spacetime.h"
#include "core/families/svc/svc.h"
#include "core/families/vna/vna.h"
#include "core/fusion/automatic.h"
#include "core/regrid/point_sampling.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// A monitor file often covers years, of which the stacks cover a month.
Table withinSourceDates(const Table& table, const std::vector<StackPtr>& sources, const Task& task) {
    DayRange covered = DayRange::none();
    for (const StackPtr& source : sources) {
        const std::vector<Day> days = source->days();
        if (days.empty())
            return table;
        covered.include({days.front(), days.back()});
    }
    std::vector<int> kept;
    for (int row = 0; row < table.rowCount(); ++row) {
        if (sources.empty() || covered.contains(table.day[row]))
            kept.push_back(row);
    }
    if (sizeOf(kept) < table.rowCount())
        task.info(text("Dropped ", counted(table.rowCount() - sizeOf(kept), "row"), " outside the sources' dates."));
    return table.select(kept);
}

/// The method of Murray et al. (2018) for any sources: a downscaler for each, combined where there are several.
/// As in the paper, the most complete source, usually the chemical model, goes without the covariates: it reflects
/// weather and emissions already, and the map then has a value wherever that source has one.
RecipePtr papersEnsemble(const Matchups& matchups, const FusionOptions& options, const Task& task) {
    const Terms& terms = matchups.terms;
    const auto downscalerOf = [&](const Terms& own) {
        return downscalerRecipe({own, options.transform.value_or(Transform::none), options.sampling});
    };
    if (terms.sources.size() == 1)
        return downscalerOf(terms);
    const std::string fullest = mostCompleteSource(*matchups.rows, terms);
    if (!terms.covariates.empty())
        task.info(text("The covariates join every source but '", fullest, "', the most complete."));
    std::vector<RecipePtr> members;
    for (const std::string& source : terms.sources)
        members.push_back(
            downscalerOf({{}, {source}, source == fullest ? std::vector<std::string>() : terms.covariates}));
    EnsembleOptions ensemble;
    ensemble.folds.seed = options.sampling.seed;
    ensemble.sampling = options.sampling;
    return ensembleRecipe(ensemble, members);
}

RecipePtr recipeFor(const Matchups& matchups, const FusionOptions& options, const Task& task) {
    const Terms& terms = matchups.terms;
    const std::string& method = options.method;
    if (method == "spacetime" || method == "kriging")
        return (method == "kriging" ? krigingRecipe : spaceTimeRecipe)({terms, options.transform, options.sampling});
    if (!terms.networks.field.empty())
        throw InputError(text("METHOD=", method, " cannot calibrate sensors. Use auto, spacetime or kriging, or leave ",
                              "the sensors out of the table and NETWORK_FIELD empty."));
    if (method == "vna") {
        if (!terms.predictors().empty())
            task.info("METHOD=vna averages the monitors alone; the stacks only set the cells and days of the maps.");
        return vnaRecipe({});
    }
    if (terms.sources.empty() || (method != "ensemble" && terms.sources.size() > 1))
        throw InputError(text("METHOD=", method, " takes ", method == "ensemble" ? "at least" : "exactly",
                              " one stack in ", "SOURCES, which has ", terms.sources.size(),
                              ". METHOD=auto takes any number."));
    if (method == "svc")
        return svcRecipe({terms, matchups.stacks, options.sampling, options.transform.value_or(Transform::log)});
    return papersEnsemble(matchups, options, task);
}

} // namespace

const std::vector<std::string>& fusionMethods() {
    static const std::vector<std::string> names{"auto", "ensemble", "downscaler", "svc", "spacetime", "kriging", "vna"};
    return names;
}

Matchups matchForFusion(Table monitors, const std::vector<StackPtr>& sources, const std::vector<StackPtr>& covariates,
                        const Networks& networks, const Task& task) {
    Matchups matchups{{}, {{}, stackNames(sources), stackNames(covariates), networks}, sources};
    matchups.stacks.insert(matchups.stacks.end(), covariates.begin(), covariates.end());
    for (const StackPtr& stack : matchups.stacks) {
        if (monitors.setColumn(sampleAtRows(*stack, monitors, task.part(1.0 / sizeOf(matchups.stacks)))))
            task.info(text("The stack '", stack->name(), "' is used in place of the table's field of that name."));
    }
    checkTerms(matchups.terms, monitors);
    matchups.rows = std::make_shared<Table>(cleanTable(
        networks.withDistinctSites(withinSourceDates(monitors, sources, task)), matchups.terms.predictors(), task));
    return matchups;
}

Fusion fitAndValidate(const Matchups& matchups, const FusionOptions& options, const Task& task) {
    if (options.method == "auto") {
        AutoFit fit = fitAuto({matchups.terms, options.transform, options.sampling, options.folds}, matchups.rows,
                              options.level, task);
        return {std::move(fit.model), std::move(fit.validation)};
    }
    Fusion fusion{recipeFor(matchups, options, task)->fit(matchups.rows, FitPurpose::direct, task.part(0.1)), {}};
    try {
        const FoldOptions folds{Scheme::site, options.folds, 0, options.sampling.seed, {}};
        fusion.validation = crossValidate({fusion.model}, folds, {options.level, {}}, task.part(0.9));
    } catch (const InputError& error) {
        task.warning(text("The maps are not validated, so their accuracy is unknown. ", error.what()));
    }
    return fusion;
}

} // namespace aerofuse
