#pragma once

#include "core/families/svc/panel.h"
#include "core/gaps/lattice_posterior.h"

/// Between the sampler's standardized parameters and the posterior, which is in the user's units.
namespace aerofuse::svc {

/// All that one iteration reports.
struct ReportedDraw {
    const Parameters& parameters;
    const Vector& fixed;
    const Eigen::MatrixX2d& daily; ///< Each day's global intercept and slope, their means included.
    LatticeParameters lattice;
};

Posterior emptyPosterior(const Structure& structure, const Terms& terms, const Panel& panel, int chains, int draws);

/// The elements of that posterior's variables, in order.
std::vector<double> posteriorElements(const ReportedDraw& draw, const Structure& structure);

/// `draw` counts through all chains.
Parameters parametersAt(const Posterior& posterior, int draw, const Structure& structure, int days);

/// What turns a standardized intercept, taken at a source of zero and times the readings' spread, into the user's.
double interceptShift(const Structure& structure, const Vector& fixed, double rho);

} // namespace aerofuse::svc
