#pragma once

#include "core/data/stack.h"
#include "core/families/shared/family.h"

namespace aerofuse {

/// The model of Schliep, Gelfand and Holland (2015), and its three submodels.
enum class SvcVariant { full, globalIntercept, noAutoregression, noSource };

/// "full", "global-intercept", "no-autoregression" and "no-source", in the order of the enumeration.
const std::vector<std::string>& svcVariantNames();
/// Throws an InputError for an unknown name.
SvcVariant svcVariantNamed(const std::string& name);

enum class SvcPriors { scaled, paper };

struct SvcOptions {
    Terms terms; ///< One source. SvcVariant::noSource needs none, and keeps one only to set the cells of its maps.
    /// The source's stack, and any of the covariates'. Others are ignored. The fitted model holds a copy of the days
    /// around its rows, and its own recipe refits from that copy.
    std::vector<StackPtr> grids;
    /// With the default number of draws, sampling goes on until the chains agree, to at most eight times as many.
    SamplingOptions sampling{};
    Transform transform = Transform::log;
    /// Left empty, the square root unless the source is often negative.
    std::optional<Transform> sourceTransform{};
    SvcVariant variant = SvcVariant::full;
    SvcPriors priors = SvcPriors::scaled;
};

/// Throws an InputError unless there is one source, with its stack, and one network.
RecipePtr svcRecipe(SvcOptions options);

ModelPtr loadSvc(const Tree& options, StoredParts parts);

RecipePtr usualSvc(const RecipeRequest& request, const Task& task);

} // namespace aerofuse
