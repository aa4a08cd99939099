#include "core/fusion/fusion.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/cleaning.h"
#include "core/models/design.h"
#include "core/models/downscaler/downscaler.h"
#include "core/models/ensemble/ensemble.h"
#include "core/regrid/point_sampling.h"

#include <algorithm>
#include <set>

namespace aerofuse {
namespace {

/// Such rows would make days that no model saw look like training dates.
Table withoutSourcelessRows(const Table& table, const Terms& terms, const Task& task) {
    std::set<int> kept;
    for (const std::string& source : terms.sources) {
        const std::vector<int> rows = table.completeRows({source});
        kept.insert(rows.begin(), rows.end());
    }
    if (sizeOf(kept) < table.rowCount())
        task.info(text("Dropped ", counted(table.rowCount() - sizeOf(kept), "row"), " where no source has a value."));
    return table.select({kept.begin(), kept.end()});
}

} // namespace

Matchups matchForFusion(Table monitors, const std::vector<StackPtr>& sources, const std::vector<StackPtr>& covariates,
                        const Task& task) {
    if (sources.empty())
        throw InputError("SOURCES is empty. Give at least one stack, such as a chemical model's daily maps.");
    Terms terms;
    for (const StackPtr& stack : sources)
        terms.sources.push_back(stack->name());
    for (const StackPtr& stack : covariates)
        terms.covariates.push_back(stack->name());
    std::vector<StackPtr> stacks = sources;
    stacks.insert(stacks.end(), covariates.begin(), covariates.end());
    for (const StackPtr& stack : stacks) {
        if (monitors.setColumn(sampleAtRows(*stack, monitors, task.part(1.0 / sizeOf(stacks)))))
            task.info(text("The stack '", stack->name(), "' is used in place of the table's field of that name."));
    }
    checkTerms(terms, monitors);
    return {std::make_shared<Table>(cleanTable(withoutSourcelessRows(monitors, terms, task), terms.predictors(), task)),
            terms};
}

ModelPtr fitForFusion(const Matchups& matchups, const FusionOptions& options, const Task& task) {
    const Terms& terms = matchups.terms;
    const auto downscalerOf = [&](const Terms& own) {
        return downscalerRecipe({own, options.transform, options.sampling});
    };
    if (terms.sources.size() == 1)
        return downscalerOf(terms)->fit(matchups.rows, FitPurpose::direct, task);

    const std::string& fullest = *std::max_element(terms.sources.begin(), terms.sources.end(), [&](auto& a, auto& b) {
        return matchups.rows->completeRows({a}).size() < matchups.rows->completeRows({b}).size();
    });
    if (!terms.covariates.empty())
        task.info(text("The covariates join every source but '", fullest, "', the most complete."));
    std::vector<RecipePtr> members;
    for (const std::string& source : terms.sources)
        members.push_back(
            downscalerOf({{}, {source}, source == fullest ? std::vector<std::string>() : terms.covariates}));
    EnsembleOptions ensemble;
    ensemble.folds.seed = options.sampling.seed;
    ensemble.sampling = options.sampling;
    return ensembleRecipe(ensemble, members)->fit(matchups.rows, FitPurpose::direct, task);
}

std::vector<ScoreRow> validateForFusion(const ModelPtr& model, const FusionOptions& options, const Task& task) {
    try {
        const FoldOptions folds{Scheme::site, options.folds, 0, options.sampling.seed, {}};
        return scoreValidation(crossValidate({model}, folds, {options.level, {}}, task), task);
    } catch (const InputError& error) {
        task.warning(text("The maps are not validated, so their accuracy is unknown. ", error.what()));
        return {};
    }
}

} // namespace aerofuse
