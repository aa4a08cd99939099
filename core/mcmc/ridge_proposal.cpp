#include "core/mcmc/ridge_proposal.h"

#include "core/base/numbers.h"

#include <algorithm>

namespace aerofuse {
namespace {

constexpr int placeBins = 200;

int binOf(double place) {
    return std::clamp(static_cast<int>(place * placeBins), 0, placeBins - 1);
}

double spreadOf(const Vector& values) {
    return std::sqrt((values.array() - values.mean()).square().mean());
}

/// Probabilities of the bins under a Gaussian kernel density estimate that is reflected at 0 and 1.
Vector kernelDensity(const Vector& counts, double bandwidth) {
    const Eigen::ArrayXd centres = Eigen::ArrayXd::LinSpaced(placeBins, 0.5, placeBins - 0.5) / placeBins;
    Eigen::ArrayXd density = Eigen::ArrayXd::Zero(placeBins);
    for (int bin = 0; bin < placeBins; ++bin) {
        if (counts[bin] == 0)
            continue;
        for (const double image : {centres[bin], -centres[bin], 2 - centres[bin]})
            density += counts[bin] * (-0.5 * ((centres - image) / bandwidth).square()).max(-50).exp();
    }
    return density / density.sum();
}

/// The wide and uniform parts are defensive (Hesterberg, 1995): a chain sticks wherever its proposal is too rare.
Vector defensiveDensity(const Vector& places) {
    Vector counts = Vector::Zero(placeBins);
    for (const double place : places)
        ++counts[binOf(place)];
    const double spread = std::max(spreadOf(places), 2.0 / placeBins);
    return (0.7 * kernelDensity(counts, 0.4 * spread) + 0.27 * kernelDensity(counts, 1.2 * spread)).array() +
           0.03 / placeBins;
}

} // namespace

RidgeProposal::RidgeProposal(const Ridge& ridge, const Matrix& draws, const Vector& roughSd, double inflation)
    : ridge_(ridge) {
    const Eigen::Index count = draws.cols();
    const Eigen::Index others = draws.rows() - 1;
    binProbabilities_ = defensiveDensity(draws.row(0));

    Matrix regressors(ridge.regressors(0, 0).size(), count);
    for (Eigen::Index i = 0; i < count; ++i)
        regressors.col(i) = ridge.regressors(draws(0, i), draws(1, i));
    regressorMeans_ = regressors.rowwise().mean();
    regressors.colwise() -= regressorMeans_;
    // The floor and the penalty shrink the slopes where the chains have seen too little of the ridge to tell them.
    constexpr double smallestSd = 0.01;
    const double penalty = 0.02 * static_cast<double>(count);
    regressorSds_ = (regressors.array().square().rowwise().mean() + square(smallestSd)).sqrt();
    regressors.array().colwise() /= regressorSds_.array();
    Matrix products = regressors * regressors.transpose();
    products.diagonal().array() += penalty;

    Matrix residuals = draws.bottomRows(others);
    intercepts_ = residuals.rowwise().mean();
    residuals.colwise() -= intercepts_;
    slopes_ = Cholesky(products).require("the sampler's tuning").solve(regressors * residuals.transpose()).transpose();
    slopes_.row(0).setZero();
    slopes_(0, 0) = residuals.row(0).dot(regressors.row(0)) / products(0, 0);
    residuals -= slopes_ * regressors;

    // One scoring step from equal variances gives the slopes of the log SDs.
    constexpr double steepest = 0.5;
    const Matrix squares = residuals.cwiseAbs2();
    const Vector totals = squares.rowwise().sum() + roughSd.tail(others).cwiseAbs2();
    logScaleSlopes_ = (0.5 * squares * regressors.row(0).transpose()).cwiseQuotient(totals);
    logScaleSlopes_ = logScaleSlopes_.cwiseMax(-steepest).cwiseMin(steepest);
    for (Eigen::Index i = 0; i < count; ++i)
        residuals.col(i).array() /= scalesAt(draws(0, i)).array();
    residuals_ = LearnedProposal::fit(residuals, roughSd.tail(others), inflation);
}

LearnedProposal::Trial RidgeProposal::propose(const Vector& from, Random& random) const {
    constexpr double shareOfWalks = 0.15;
    constexpr double shareOfSlides = 0.15;
    const double choice = random.uniform();
    double place = from[0];
    LearnedProposal::Trial across{residualsOf(from)};
    if (choice < shareOfWalks) {
        across = residuals_.walk(across.position, random);
    } else {
        place = drawPlace(random);
        if (choice > shareOfWalks + shareOfSlides)
            across = residuals_.jump(across.position, random);
    }
    return {pointWith(place, across.position), across.logCorrection + logWeightOf(from[0]) - logWeightOf(place)};
}

Vector RidgeProposal::standardizedRegressors(double place, double second) const {
    return (ridge_.regressors(place, second) - regressorMeans_).cwiseQuotient(regressorSds_);
}

Vector RidgeProposal::scalesAt(double place) const {
    constexpr double farthest = 2;
    return (logScaleSlopes_ * std::clamp(standardizedRegressors(place, 0)[0], -farthest, farthest)).array().exp();
}

Vector RidgeProposal::residualsOf(const Vector& x) const {
    const Vector means = intercepts_ + slopes_ * standardizedRegressors(x[0], x[1]);
    return (x.tail(means.size()) - means).cwiseQuotient(scalesAt(x[0]));
}

Vector RidgeProposal::pointWith(double place, const Vector& residuals) const {
    const Vector offsets = intercepts_ + scalesAt(place).cwiseProduct(residuals);
    const double second = offsets[0] + slopes_(0, 0) * standardizedRegressors(place, 0)[0];
    Vector x(1 + residuals.size());
    x << place, offsets + slopes_ * standardizedRegressors(place, second);
    return x;
}

double RidgeProposal::drawPlace(Random& random) const {
    int bin = 0;
    for (double left = random.uniform(); bin + 1 < placeBins && left > binProbabilities_[bin]; ++bin)
        left -= binProbabilities_[bin];
    return (bin + random.uniform()) / placeBins;
}

double RidgeProposal::logWeightOf(double place) const {
    return std::log(binProbabilities_[binOf(place)] / scalesAt(place).prod());
}

} // namespace aerofuse
