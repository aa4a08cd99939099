#include "core/families/ensemble/covariate_effects.h"

namespace aerofuse::ensemble {

CovariateEffects::CovariateEffects(const MemberEvidence& evidence, int warmup, Random& random)
    : evidence_(evidence),
      values_(0.5 * standardNormals(evidence.covariates().count(), evidence.contrasts().count(), random)),
      tilts_(evidence.tiltsFrom(values_)), block_(values_.reshaped(), warmup, values_.size() > 3 ? 6 : 3) {}

void CovariateEffects::update(const std::function<double(const Matrix&, const Matrix&)>& logDensity, Random& random) {
    constexpr double priorSd = 2.5;
    if (values_.size() == 0)
        return;
    const auto shaped = [&](const Vector& x) -> Matrix { return x.reshaped(values_.rows(), values_.cols()); };
    const auto logPosterior = [&](const Vector& x) {
        const Matrix trial = shaped(x);
        return (trial == values_ ? logDensity(trial, tilts_) : logDensity(trial, evidence_.tiltsFrom(trial))) -
               0.5 * x.squaredNorm() / square(priorSd);
    };
    block_.update(logPosterior, random);
    values_ = shaped(block_.position());
    tilts_ = evidence_.tiltsFrom(values_);
}

} // namespace aerofuse::ensemble
