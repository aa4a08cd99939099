#pragma once

#include "core/families/spacetime/layout.h"
#include "core/mcmc/laplace.h"

namespace aerofuse::spacetime {

/// The log likelihood at these unconstrained hyperparameters, with its exact gradient and the average information of
/// Gilmour, Thompson and Cullis (1995). The layout and the structure must outlive the result.
Evaluation evaluateLikelihood(const Layout& layout, const Structure& structure, const Vector& linked, const Task& task);

} // namespace aerofuse::spacetime
