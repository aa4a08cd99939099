#include "core/fusion/candidates.h"

#include "core/base/text.h"
#include "core/families/downscaler/downscaler.h"
#include "core/families/shared/design.h"
#include "core/families/spacetime/spacetime.h"
#include "core/families/vna/vna.h"
#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse::automatic {
namespace {

bool hasDaysToPersist(const Table& rows) {
    return distinctDays(rows) >= fewestDaysToPersist;
}

RecipePtr leadingWith(const SpaceTimeOptions& options, const Table& rows) {
    return hasDaysToPersist(rows) ? spaceTimeRecipe(options) : krigingRecipe(options);
}

double skewnessOf(const std::vector<double>& values) {
    const double mean = meanOf(values);
    double cubes = 0;
    for (const double value : values)
        cubes += std::pow(value - mean, 3);
    return cubes / sizeOf(values) / std::pow(varianceOf(values), 1.5);
}

Terms renamed(Terms terms, std::string name) {
    terms.name = std::move(name);
    return terms;
}

void addLeadingFamily(std::vector<Candidate>& all, const AutoOptions& options, const Table& rows) {
    const bool persistent = hasDaysToPersist(rows);
    const auto add = [&](const std::string& suffix, const std::string& detail, SpaceTimeOptions own) {
        own.terms.name = (persistent ? "spacetime" : "kriging") + suffix;
        all.push_back({leadingWith(own, rows), nullptr, (persistent ? "the space-time model" : "kriging") + detail});
    };
    const SpaceTimeOptions usual{options.terms, options.transform, options.sampling};
    add("", "", usual);

    SpaceTimeOptions varied = usual;
    if (!options.transform && isNearlyPositive(rows.value)) {
        const bool skewed = skewnessOf(rows.value) > 0.5;
        varied.transform = skewed ? Transform::log : Transform::none;
        if (!skewed || quantileOf(rows.value, 0.02) > 0)
            add(skewed ? "_log" : "_raw", skewed ? " on the logarithmic scale" : " on the raw scale", varied);
    }
    varied = usual;
    varied.robust = false;
    add("_gaussian", " trusting every reading alike", varied);
    varied = usual;
    varied.terms.covariates.clear();
    if (sizeOf(rows.completeRows(options.terms.covariates)) < rows.rowCount()) {
        add("_no_covariates", " without the covariates", varied);
        all.back().leastWeight = 0.01;
    }
    if (persistent)
        all.push_back({krigingRecipe({renamed(options.terms, "kriging"), options.transform, options.sampling}), nullptr,
                       "daily kriging"});
}

void addDownscaler(std::vector<Candidate>& all, const AutoOptions& options, const Table& rows) {
    // With more sites than this, daily fields are well observed and it has no chance.
    constexpr int mostSites = 100;
    if (options.terms.sources.empty() || !hasDaysToPersist(rows) || sizeOf(rows.sites) > mostSites)
        return;
    const std::string source = mostCompleteSource(rows, options.terms);
    const Transform usual = isNearlyPositive(rows.value) ? Transform::sqrt : Transform::none;
    DownscalerOptions own{{"downscaler", {source}, {}}, options.transform.value_or(usual), options.sampling};
    const RecipePtr full = downscalerRecipe(own);
    own.sampling = {options.sampling.seed, 1, 20, 20};
    all.push_back({full, downscalerRecipe(own), text("a downscaler of '", source, "'")});
}

} // namespace

RecipePtr leadingRecipe(const AutoOptions& options, const Terms& terms, const Table& rows) {
    return leadingWith({terms, options.transform, options.sampling}, rows);
}

std::vector<Candidate> candidatesFor(const AutoOptions& options, const Table& rows) {
    std::vector<Candidate> all;
    addLeadingFamily(all, options, rows);
    // The others would take sensors for reference monitors.
    if (!options.terms.networks.field.empty())
        return all;
    addDownscaler(all, options, rows);
    all.push_back({vnaRecipe({{"vna", {}, {}}}), nullptr, "Voronoi neighbour averaging"});
    return all;
}

} // namespace aerofuse::automatic
