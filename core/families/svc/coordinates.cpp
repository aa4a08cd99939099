#include "core/families/svc/coordinates.h"

#include <algorithm>

namespace aerofuse::svc {
namespace {

double sourceSd(const Structure& structure) {
    const auto [mean, rootMeanSquare] = structure.sourceMoments;
    constexpr double roundingError = 1e-14;
    return rootMeanSquare * std::sqrt(std::max(1 - square(mean / rootMeanSquare), roundingError));
}

/// The first process's loading, C₁₁ + C₂₁·source, at the mean source, and its change over one SD of the source.
Eigen::Vector2d centredLoading(const Parameters& p, const Structure& structure) {
    return {p.c11 + p.c21 * structure.sourceMoments[0], p.c21 * sourceSd(structure)};
}

/// Once the second range falls below the sites' spacing, taken as a fifth of the first range, shortening it adds no
/// roughness that they could see.
double visibleContrast(double contrast) {
    constexpr double spacing = 0.2;
    return std::log((std::exp(contrast) + spacing) / (1 + spacing));
}

/// The variances that the two processes add to a reading, averaged over the source. The contrast is the second
/// process's score less the first's, and a score stands in for the logarithm of its range.
class ProcessVariances {
public:
    ProcessVariances(const Parameters& p, const Structure& structure)
        : first_(centredLoading(p, structure).squaredNorm()), second_(square(p.c22 * structure.sourceMoments[1])) {}

    /// A day's roughness plus its first score.
    double logTotal(double contrast) const { return std::log(first_ + second_ * std::exp(-visibleContrast(contrast))); }
    double roughness(const Eigen::RowVector2d& scores) const { return logTotal(scores[1] - scores[0]) - scores[0]; }
    /// The squared sine of this angle is the second process's share of the roughness.
    double shareAngle(double contrast) const {
        return std::atan2(std::sqrt(second_ * std::exp(-visibleContrast(contrast))), std::sqrt(first_));
    }
    /// The map from a day's scores to its roughness and contrast has a Jacobian of one.
    Eigen::RowVector2d scores(double roughness, double contrast) const {
        const double firstScore = logTotal(contrast) - roughness;
        return {firstScore, firstScore + contrast};
    }

private:
    double first_;
    double second_;
};

/// Where both scores vary alike and independently, a day's contrast has this regression on its roughness, to first
/// order. Moves that keep the standardized residual therefore change the scores' prior density little.
struct ContrastRegression {
    explicit ContrastRegression(double secondShare)
        : residualSd(1 / std::hypot(1 - secondShare, secondShare)), slope((1 - 2 * secondShare) * square(residualSd)) {}

    double residualSd;
    double slope;
};

Vector roughnessByDay(const ProcessVariances& variances, const Eigen::MatrixX2d& scores) {
    return Vector::NullaryExpr(scores.rows(), [&](Eigen::Index day) { return variances.roughness(scores.row(day)); });
}

void setScores(ChainState& state, int day, const Eigen::RowVector2d& scores, const Structure& structure) {
    state.scores.row(day) = scores;
    state.parameters.rangeKm.row(day) << structure.rangeKm(scores[0]), structure.rangeKm(scores[1]);
}

double logScoresPrior(const ChainState& state, const Structure& structure) {
    double density = 0;
    for (int process = 0; process < 2; ++process)
        density += structure.hasProcess(process) ? structure.logScorePrior(state.scores.col(process)) : 0;
    return density;
}

/// Sets C where there is one process, and returns the logarithm of the Jacobian.
double setOneLoading(const Vector& x, const Structure& structure, Parameters& p) {
    const double logSd = (x[SpatialCoordinates::meanRoughness] + x[SpatialCoordinates::meanScore]) / 2;
    if (structure.hasLocalIntercept())
        p.c11 = std::exp(logSd);
    else
        p.c22 = std::exp(logSd) / structure.sourceMoments[1];
    return logSd;
}

/// Sets C where there are two processes, and returns the logarithm of the Jacobian.
double setBothLoadings(const Vector& x, const Structure& structure, Parameters& p) {
    using Index = SpatialCoordinates::Index;
    const double share = pi / 2 * x[Index::shareAngle];
    const double contrast = visibleContrast(x[Index::meanContrast]);
    const double firstScore = x[Index::meanScore] - square(std::sin(share)) * contrast;
    const double firstScale = std::exp((x[Index::meanRoughness] + firstScore) / 2);
    const double secondScale = firstScale * std::exp(contrast / 2);
    const double firstSd = firstScale * std::cos(share);
    const double angle = x[Index::loadingAngle] / square(std::cos(share));
    p.c21 = firstSd * std::sin(angle) / sourceSd(structure);
    p.c11 = firstSd * std::cos(angle) - p.c21 * structure.sourceMoments[0];
    p.c22 = secondScale * std::sin(share) / structure.sourceMoments[1];
    // Changing the first process's sign changes neither the prior nor the likelihood, so C₁₁ = 0 is no boundary.
    if (p.c11 < 0) {
        p.c11 = -p.c11;
        p.c21 = -p.c21;
    }
    return std::log(firstSd * firstScale * secondScale / square(std::cos(share)));
}

double secondShareAt(double rightAngles) {
    return square(std::sin(pi / 2 * rightAngles));
}

int learnedDailySds(const Structure& structure) {
    if (structure.hasPaperPriors())
        return 0;
    return structure.hasSource() ? 2 : 1;
}

} // namespace

Vector SpatialCoordinates::ridgeRegressors(double angle, double contrast) {
    const double share = secondShareAt(angle);
    const double overlap = share * (1 - share);
    const double visible = visibleContrast(contrast);
    return Eigen::Vector4d(share, overlap, overlap * visible, overlap * square(visible));
}

SpatialCoordinates::SpatialCoordinates(const Structure& structure, const ChainState& state) : structure_(structure) {
    const Parameters& p = state.parameters;
    const ProcessVariances variances(p, structure);
    const Vector roughness = roughnessByDay(variances, state.scores);
    const Vector contrasts = state.scores.col(1) - state.scores.col(0);
    const double share = variances.shareAngle(contrasts.mean());
    const ContrastRegression regression(square(std::sin(share)));
    roughnessDeviations_ = roughness.array() - roughness.mean();
    contrastResiduals_ = (contrasts.array() - contrasts.mean() - regression.slope * roughnessDeviations_.array()) /
                         regression.residualSd;

    origin_.resize(count);
    origin_[logNoiseVariance] = std::log(p.noiseVariance);
    origin_[meanRoughness] = roughness.mean();
    origin_[meanScore] = variances.logTotal(contrasts.mean()) - roughness.mean() +
                         square(std::sin(share)) * visibleContrast(contrasts.mean());
    if (structure.hasBothProcesses()) {
        const Eigen::Vector2d loading = centredLoading(p, structure);
        origin_[loadingAngle] = std::atan(loading[1] / loading[0]) * square(std::cos(share));
        origin_[shareAngle] = share / (pi / 2);
        origin_[meanContrast] = contrasts.mean();
    }
    origin_ = origin_.tail(sizeFor(structure)).eval();
}

double SpatialCoordinates::moveTo(const Vector& point, ChainState& state) const {
    Vector x = Vector::Zero(count);
    x.tail(point.size()) = point;
    Parameters& p = state.parameters;
    const int days = static_cast<int>(state.scores.rows());
    p.noiseVariance = std::exp(x[logNoiseVariance]);
    Vector contrasts = Vector::Zero(days);
    double logJacobian = 0;
    if (structure_.hasBothProcesses()) {
        const double share = secondShareAt(x[shareAngle]);
        if (x[shareAngle] <= 0 || x[shareAngle] >= 1 || std::abs(x[loadingAngle]) >= (1 - share) * pi / 2)
            return -infinity;
        const ContrastRegression regression(share);
        contrasts = (regression.slope * roughnessDeviations_ + regression.residualSd * contrastResiduals_).array() +
                    x[meanContrast];
        logJacobian = setBothLoadings(x, structure_, p) + (days - 1) * std::log(regression.residualSd);
    } else {
        logJacobian = setOneLoading(x, structure_, p);
    }
    const ProcessVariances variances(p, structure_);
    for (int day = 0; day < days; ++day)
        setScores(state, day, variances.scores(x[meanRoughness] + roughnessDeviations_[day], contrasts[day]),
                  structure_);
    return logJacobian + structure_.logPrior(p) + logScoresPrior(state, structure_);
}

LearnedProposal::Trial SpatialCoordinates::swapProcesses(Vector x) {
    const double odds = square(std::tan(pi / 2 * x[shareAngle]));
    x[loadingAngle] *= odds;
    x[shareAngle] = 1 - x[shareAngle];
    x[meanContrast] *= -1;
    contrastResiduals_ *= -1;
    return {x, std::log(odds)};
}

DayCoordinates::DayCoordinates(const Structure& structure, const ChainState& state, int day)
    : structure_(structure), day_(day) {
    const ProcessVariances variances(state.parameters, structure);
    const Vector roughness = roughnessByDay(variances, state.scores);
    const Vector contrasts = state.scores.col(1) - state.scores.col(0);
    const auto otherDays = static_cast<double>(roughness.size() - 1);
    otherRoughness_ = (roughness.sum() - roughness[day]) / otherDays;
    otherContrast_ = (contrasts.sum() - contrasts[day]) / otherDays;
    secondShare_ = square(std::sin(variances.shareAngle(otherContrast_)));

    const ContrastRegression regression(secondShare_);
    origin_.resize(sizeFor(structure));
    origin_[0] = roughness[day] - otherRoughness_;
    if (structure.hasBothProcesses())
        origin_[1] = (contrasts[day] - otherContrast_ - regression.slope * origin_[0]) / regression.residualSd;
}

double DayCoordinates::moveTo(const Vector& x, ChainState& state) const {
    const ContrastRegression regression(secondShare_);
    const double contrast =
        structure_.hasBothProcesses() ? otherContrast_ + regression.slope * x[0] + regression.residualSd * x[1] : 0;
    setScores(state, day_, ProcessVariances(state.parameters, structure_).scores(otherRoughness_ + x[0], contrast),
              structure_);
    return logScoresPrior(state, structure_);
}

int TemporalCoordinates::sizeFor(const Structure& structure) {
    return learnedDailySds(structure) + (structure.hasLag() ? 1 : 0);
}

TemporalCoordinates::TemporalCoordinates(const Structure& structure, const ChainState& state) : structure_(structure) {
    origin_.resize(sizeFor(structure));
    for (int i = 0; i < learnedDailySds(structure); ++i)
        origin_[i] = std::log(state.parameters.dailySd[i]);
    if (structure.hasLag())
        origin_[learnedDailySds(structure)] = std::atanh(state.parameters.rho);
}

double TemporalCoordinates::moveTo(const Vector& x, ChainState& state) const {
    for (int i = 0; i < learnedDailySds(structure_); ++i)
        state.parameters.dailySd[i] = std::exp(x[i]);
    if (structure_.hasLag())
        state.parameters.rho = std::tanh(x[learnedDailySds(structure_)]);
    return structure_.logPrior(state.parameters);
}

ChainState dispersedStart(const Structure& structure, int days, Random& random) {
    const auto scatter = [&](double centre) { return centre * std::exp(random.uniform(-1, 1)); };
    ChainState state{{}, Eigen::MatrixX2d(days, 2)};
    Parameters& p = state.parameters;
    const double slopeScale = structure.readingSd / structure.sourceMoments[1];
    p.noiseVariance = square(scatter(0.45 * structure.readingSd));
    p.c11 = structure.hasLocalIntercept() ? scatter(0.35 * structure.readingSd) : 0;
    p.c21 = structure.hasBothProcesses() ? random.uniform(-0.5, 0.5) * p.c11 / structure.sourceMoments[1] : 0;
    p.c22 = structure.hasSource() ? scatter(0.35 * slopeScale) : 0;
    p.rho = structure.hasLag() ? random.uniform(-0.75, 0.75) : 0;
    p.dailySd = {paperDailySd, structure.hasSource() ? paperDailySd : 0};
    for (int i = 0; i < learnedDailySds(structure); ++i)
        p.dailySd[i] = scatter(0.35);
    // With one process both scores are the same, so that the contrast is zero.
    Eigen::RowVector2d scores = Eigen::RowVector2d::Constant(structure.typicalRangeScore() + random.uniform(-1, 1));
    if (structure.hasBothProcesses())
        scores[1] = structure.typicalRangeScore() + random.uniform(-1, 1);
    p.rangeKm.resize(days, 2);
    for (int day = 0; day < days; ++day)
        setScores(state, day, scores, structure);
    return state;
}

} // namespace aerofuse::svc
