#include "core/fusion/fusion.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/cleaning.h"
#include "core/families/shared/design.h"
#include "core/fusion/automatic.h"
#include "core/fusion/families.h"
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

} // namespace

std::vector<std::string> fusionMethods() {
    std::vector<std::string> names;
    for (const Family& family : families())
        names.push_back(family.name);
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
    const RecipeRequest request{*matchups.rows, matchups.terms, options.transform, options.sampling, matchups.stacks};
    Fusion fusion{recipeOfMethod(options.method, request, task)->fit(matchups.rows, FitPurpose::direct, task.part(0.1)),
                  {}};
    try {
        const FoldOptions folds{Scheme::site, options.folds, 0, options.sampling.seed, {}};
        fusion.validation = crossValidate({fusion.model}, folds, {options.level, {}}, task.part(0.9));
    } catch (const InputError& error) {
        task.warning(text("The maps are not validated, so their accuracy is unknown. ", error.what()));
    }
    return fusion;
}

} // namespace aerofuse
