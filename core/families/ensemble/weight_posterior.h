#pragma once

#include "core/families/ensemble/member_evidence.h"
#include "core/mcmc/posterior.h"
#include "core/stats/site_correlation.h"

namespace aerofuse::ensemble {

/// Declares `tau2`, `rho`, and `weight` labelled "member,site", by place and then member. With covariates it
/// adds `weight_effect` labelled "member,field": the change per unit in the log weight, less the members' mean.
Posterior emptyWeightPosterior(const MemberEvidence& evidence, const std::vector<std::string>& members,
                               const SamplingOptions& sampling);

/// A draw in that layout, from x = (log τ², log ρ), the places' levels and the covariates' effects.
std::vector<double> weightDraw(const Vector& x, const Matrix& levels, const Matrix& effects,
                               const MemberEvidence& evidence);

/// The contrasts of every draw, each with a row per place.
std::vector<Matrix> contrastDraws(const Posterior& posterior, const Contrasts& basis);

/// The effects of every draw, each with a row per covariate.
std::vector<Matrix> effectDraws(const Posterior& posterior, const Contrasts& basis, const WeightCovariates& covariates);

/// From the median of each member's logit, as the contrasts' own medians would depend on the members' order.
Matrix medianContrasts(std::vector<Matrix> draws, const Contrasts& basis);

/// The weights and their Gaussian process together.
void sampleJointly(const MemberEvidence& evidence, const SiteCorrelation& correlation, const SamplingOptions& sampling,
                   Posterior& posterior, const Task& task);

/// `tau2` and `rho` given contrasts that are known, a row per place.
Posterior sampleProcess(const SiteCorrelation& correlation, const Matrix& contrasts, const SamplingOptions& sampling,
                        const Random& random, const Task& task);

/// First each place's weights alone under a uniform prior, then the process given their medians.
void sampleInTwoStages(const MemberEvidence& evidence, const SiteCorrelation& correlation,
                       const SamplingOptions& sampling, Posterior& posterior, const Task& task);

} // namespace aerofuse::ensemble
