#include "core/mcmc/learned_proposal.h"

namespace aerofuse {

LearnedProposal LearnedProposal::fit(const Matrix& draws, const Vector& roughSd, double inflation) {
    constexpr double degreesOfFreedom = 6;
    constexpr double weightOfRoughSd = 8;
    const Vector mean = draws.rowwise().mean();
    const Matrix deviations = draws.colwise() - mean;
    Matrix covariance = deviations * deviations.transpose();
    covariance.diagonal() += weightOfRoughSd * roughSd.cwiseAbs2();
    const Cholesky factor(covariance * inflation / (static_cast<double>(draws.cols()) + weightOfRoughSd));
    const Matrix identity = Matrix::Identity(draws.rows(), draws.rows());
    return {degreesOfFreedom, mean, factor.require("the sampler's tuning").timesUpper(identity).transpose()};
}

LearnedProposal::Trial LearnedProposal::walk(const Vector& from, Random& random) const {
    const Vector spread = root.lazyProduct(standardNormals(from.size(), 1, random));
    return {from + spread * (2.4 / std::sqrt(static_cast<double>(from.size())) * std::exp(random.uniform(-1, 0.3)))};
}

LearnedProposal::Trial LearnedProposal::jump(const Vector& from, Random& random) const {
    const auto logDensity = [&](const Vector& x) {
        const double distance = root.triangularView<Eigen::Lower>().solve(x - centre).squaredNorm();
        return -0.5 * (freedom + static_cast<double>(x.size())) * std::log1p(distance / freedom);
    };
    const Vector spread = root.lazyProduct(standardNormals(from.size(), 1, random));
    const Vector to = centre + spread * std::sqrt(freedom / (2 * random.gamma(freedom / 2)));
    return {to, logDensity(from) - logDensity(to)};
}

} // namespace aerofuse
