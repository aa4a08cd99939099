#pragma once

#include "core/families/shared/family.h"

namespace aerofuse {

/// With weights w on a place's natural neighbours, their readings O, and a source M.
enum class VnaMethod {
    vna,  ///< Σ w O
    evna, ///< M(x) Σ w O/M
    avna  ///< M(x) + Σ w (O − M)
};

std::string vnaMethodName(VnaMethod method);
/// Throws an InputError for an unknown name.
VnaMethod vnaMethodNamed(const std::string& name);

/// Voronoi neighbour averaging of the reference monitors. It has no prediction on a day without a reading.
struct VnaOptions {
    static constexpr double highestPower = 20;

    Terms
        terms; ///< With one source, or none for `vna`, and no covariate. An empty name becomes "vna" or "evna_SOURCE".
    VnaMethod method = VnaMethod::vna;
    double power = 2; ///< Weights fall with this power of the distance.
};

/// Throws an InputError where the terms do not suit the method.
RecipePtr vnaRecipe(VnaOptions options);

ModelPtr loadVna(const Tree& options, StoredParts parts);

RecipePtr usualVna(const RecipeRequest& request, const Task& task);
std::vector<Candidate> vnaCandidates(const RecipeRequest& request);

} // namespace aerofuse
