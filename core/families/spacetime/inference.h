#pragma once

#include "core/families/spacetime/layout.h"
#include "core/families/spacetime/spacetime.h"

namespace aerofuse::spacetime {

inline constexpr int mostPoints = 64;

struct Inferred {
    Posterior posterior;
    std::vector<Vector> points; ///< The few values of the unconstrained hyperparameters that prediction averages over.
};

/// Each draw of the unconstrained hyperparameters.
std::vector<Vector> linkedDraws(const Posterior& posterior, const std::vector<Hyperparameter>& all);

/// The search starts from the mode of `someDays`, where there are any: a small part of the same rows.
Inferred infer(const Layout& layout, const Structure& structure, const SpaceTimeOptions& options, const Task& task,
               const Layout* someDays = nullptr);

} // namespace aerofuse::spacetime
