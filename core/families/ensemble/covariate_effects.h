#pragma once

#include "core/families/ensemble/member_evidence.h"
#include "core/mcmc/adaptive_block.h"

namespace aerofuse::ensemble {

/// A chain's current effects of the covariates on the contrasts, a row per covariate.
class CovariateEffects {
public:
    CovariateEffects(const MemberEvidence& evidence, int warmup, Random& random);

    const Matrix& values() const { return values_; }
    const Matrix& tilts() const { return tilts_; }

    /// `logDensity` takes effects and their tilts, and leaves out the effects' prior.
    void update(const std::function<double(const Matrix&, const Matrix&)>& logDensity, Random& random);

private:
    const MemberEvidence& evidence_;
    Matrix values_;
    Matrix tilts_;
    AdaptiveBlock block_;
};

} // namespace aerofuse::ensemble
