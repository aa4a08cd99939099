#include "core/families/svc/coordinates.h"

#include "core/mcmc/priors.h"

#include <tuple>

namespace aerofuse::svc {
namespace {

/// The root mean square of C₁₁ + C₂₁·source.
double firstLoading(double c11, double c21, const Structure& structure) {
    const auto [mean, size] = structure.sourceMoments;
    return std::sqrt(square(c11) + 2 * c11 * c21 * mean + square(c21 * size));
}

Vector plainCoordinatesOf(const ChainState& point, const Structure& /*structure*/) {
    const Parameters& p = point.parameters;
    return (Vector(plainCount) << p.c11, p.c21, p.c22, point.scores.col(1).mean(), p.dailySd[1]).finished();
}

double moveToPlain(const Vector& x, const Structure& structure, ChainState& point) {
    if (x[plainC11] <= 0 || x[plainC22] <= 0 || x[plainDailySd1] <= 0)
        return -infinity;
    Parameters& p = point.parameters;
    std::tie(p.c11, p.c21, p.c22, p.dailySd[1]) = std::tuple(x[plainC11], x[plainC21], x[plainC22], x[plainDailySd1]);
    point.scores.col(1).array() += x[plainScore1] - point.scores.col(1).mean();
    p.rangeKm.col(1) = point.scores.col(1).unaryExpr([&](double score) { return structure.rangeKm(score); });
    return structure.logPrior(p) - std::log(p.dailySd[1]) + structure.logScorePrior(point.scores.col(1));
}

Vector squaredCoordinatesOf(const ChainState& point, const Structure& structure) {
    Vector x = plainCoordinatesOf(point, structure);
    x[plainC22] *= x[plainC22];
    return x;
}

double moveToSquared(const Vector& x, const Structure& structure, ChainState& point) {
    if (x[plainC22] <= 0)
        return -infinity;
    Vector plain = x;
    plain[plainC22] = std::sqrt(x[plainC22]);
    return moveToPlain(plain, structure, point) - std::log(plain[plainC22]);
}

} // namespace

std::vector<Block> blocksOf(const Structure& structure, bool sparing) {
    const CoordinateSystem unbounded{coordinatesOf, moveTo};
    const CoordinateSystem plain{plainCoordinatesOf, moveToPlain};
    const int between = sparing && structure.hasBothProcesses() ? 0 : 1;
    std::vector<Block> blocks{
        {unbounded, {logNoise, logRoughness, structure.hasLocalIntercept() ? meanScore0 : meanScore1}, {1, between}}};
    if (structure.hasBothProcesses()) {
        blocks.push_back({unbounded, {loadingAngle, shareAngle, meanScore1}, {between, 1}});
        blocks.push_back({plain, {plainC11, plainC21, plainC22}, {1, between}});
        // C₁₁ and C₂₁ make up for the second process's variance, along a ridge that is straight in C₂₂².
        blocks.push_back({{squaredCoordinatesOf, moveToSquared}, {plainC11, plainC21, plainC22}, {2, 2}});
        // A slope field of long range can stand in for the daily slopes.
        blocks.push_back({plain, {plainScore1}});
        if (!structure.hasPaperPriors())
            blocks.back().coordinates.push_back(plainDailySd1);
    }
    std::vector<int> inTime;
    if (structure.hasLag())
        inTime.push_back(lagScore);
    if (!structure.hasPaperPriors())
        inTime.push_back(logDailySd0);
    if (!structure.hasPaperPriors() && structure.hasSource() && !structure.hasBothProcesses())
        inTime.push_back(logDailySd1);
    if (!inTime.empty())
        blocks.push_back({unbounded, inTime, {between, 1}});
    return blocks;
}

Vector coordinatesOf(const ChainState& point, const Structure& structure) {
    const Parameters& p = point.parameters;
    Vector x = Vector::Zero(coordinateCount);
    x[meanScore0] = point.scores.col(0).mean();
    x[meanScore1] = point.scores.col(1).mean();
    const double first = firstLoading(p.c11, p.c21, structure) / std::sqrt(structure.rangeKm(x[meanScore0]));
    const double second = p.c22 * structure.sourceMoments[1] / std::sqrt(structure.rangeKm(x[meanScore1]));
    x[logNoise] = std::log(p.noiseVariance);
    x[logRoughness] = std::log(std::hypot(first, second));
    if (structure.hasBothProcesses()) {
        x[loadingAngle] = logit(std::atan2(p.c21 * structure.sourceMoments[1], p.c11) / pi + 0.5);
        x[shareAngle] = logit(std::atan2(second, first) / (pi / 2));
    }
    x[lagScore] = std::atanh(p.rho);
    x[logDailySd0] = std::log(p.dailySd[0]);
    x[logDailySd1] = structure.hasSource() ? std::log(p.dailySd[1]) : 0;
    return x;
}

Vector withProcessesSwapped(Vector coordinates) {
    std::swap(coordinates[meanScore0], coordinates[meanScore1]);
    coordinates[shareAngle] *= -1;
    return coordinates;
}

double moveTo(const Vector& x, const Structure& structure, ChainState& point) {
    Parameters& p = point.parameters;
    double density = 0;
    std::array<double, 2> loading{};
    for (int process = 0; process < 2; ++process) {
        const double meanScore = x[process == 0 ? meanScore0 : meanScore1];
        point.scores.col(process).array() += meanScore - point.scores.col(process).mean();
        if (!structure.hasProcess(process))
            continue;
        loading[process] = std::exp(x[logRoughness]) * std::sqrt(structure.rangeKm(meanScore));
        density += structure.logScorePrior(point.scores.col(process)) + std::log(loading[process]);
    }
    p.rangeKm = point.scores.unaryExpr([&](double score) { return structure.rangeKm(score); });
    p.c11 = loading[0];
    p.c22 = loading[1] / structure.sourceMoments[1];
    if (structure.hasBothProcesses()) {
        const double share = pi / 2 * logistic(x[shareAngle]);
        const double angle = pi * (logistic(x[loadingAngle]) - 0.5);
        const double unit = firstLoading(std::cos(angle), std::sin(angle) / structure.sourceMoments[1], structure);
        const double length = loading[0] * std::cos(share) / unit;
        p.c11 = length * std::cos(angle);
        p.c21 = length * std::sin(angle) / structure.sourceMoments[1];
        p.c22 *= std::sin(share);
        density += std::log(length / unit) + logLogisticDensity(x[shareAngle]) + logLogisticDensity(x[loadingAngle]);
    }
    p.noiseVariance = std::exp(x[logNoise]);
    p.rho = structure.hasLag() ? std::tanh(x[lagScore]) : 0;
    p.dailySd[0] = structure.hasPaperPriors() ? paperDailySd : std::exp(x[logDailySd0]);
    p.dailySd[1] = !structure.hasSource() ? 0 : structure.hasPaperPriors() ? paperDailySd : std::exp(x[logDailySd1]);
    return density + structure.logPrior(p);
}

ChainState dispersedStart(const Structure& structure, int days, Random& random) {
    Vector x(coordinateCount);
    for (double& coordinate : x)
        coordinate = random.uniform(-1, 1);
    x[meanScore0] += structure.typicalRangeScore();
    x[meanScore1] += structure.typicalRangeScore();
    x[logNoise] = 1.5 * x[logNoise] + std::log(0.2 * square(structure.readingSd));
    x[logRoughness] +=
        std::log(0.5 * structure.readingSd / std::sqrt(structure.rangeKm(structure.typicalRangeScore())));
    x.tail(2).array() -= 1;
    ChainState point{{}, Eigen::MatrixX2d::Zero(days, 2)};
    moveTo(x, structure, point);
    return point;
}

} // namespace aerofuse::svc
