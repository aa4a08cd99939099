#include "core/families/svc/fitted_days.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/families/svc/reported_parameters.h"

#include <algorithm>

namespace aerofuse::svc {
namespace {

FittedDraw rebuildDraw(const Panel& panel, const Structure& structure, Parameters parameters, const Vector& imputed,
                       bool withFactors, Random random, const Task& task) {
    FittedDraw draw{std::move(parameters), panel.source, {}, {}, {}};
    Eigen::Index next = 0;
    for (double& value : draw.source.reshaped())
        value = std::isnan(value) ? imputed[next++] : value;
    const std::vector<DayStatistics> days = statisticsOfDays(panel, structure, draw.parameters, draw.source, task);
    const KalmanFilter filter(panel, structure, draw.parameters, days, task);
    if (!std::isfinite(filter.logLikelihood()))
        throw NumericalError("The model's fields cannot be rebuilt from its rows. Fit it again.");
    draw.smoothed = filter.smooth(KalmanFilter::Variances::wanted, random, task);
    for (int day = 0; day < panel.dayCount(); ++day) {
        task.checkCancelled();
        const Matrix design = panel.design(structure, day, draw.source.col(day));
        Matrix innovations(panel.siteCount(), 2);
        innovations.col(0) = innovationOf(draw.smoothed.mean, day, draw.parameters.rho, design, draw.smoothed.fixed);
        innovations.col(1) = innovationOf(draw.smoothed.draw, day, draw.parameters.rho, design, draw.smoothed.fixed) -
                             innovations.col(0);
        Cholesky factor = DayProcess(structure, draw.parameters, day, draw.source.col(day)).factor(panel.distances);
        draw.weights.push_back(factor.require("a day's covariance").solve(std::move(innovations)));
        if (withFactors)
            draw.factors.push_back(std::move(factor));
    }
    return draw;
}

} // namespace

FittedDays::FittedDays(Panel given, Structure givenStructure, const Posterior& posterior, const PredictionDraws& kept,
                       int seed, const Task& task)
    : panel(std::move(given)), structure(std::move(givenStructure)), draws(kept.indices.size()) {
    constexpr double bytesForFactors = 2e8;
    const int count = sizeOf(draws);
    const double bytesPerDraw = sizeof(double) * square(panel.siteCount()) * panel.dayCount();
    drawsWithFactors = std::min(count, static_cast<int>(std::clamp(bytesForFactors / bytesPerDraw, 2.0, 32.0)));
    // A stream that no chain has. It is fixed, or a stored model would predict otherwise under a higher limit.
    constexpr int ownStream = 64;
    static_assert(ownStream >= limits::chains);
    const Random random = Random(seed).stream(ownStream);
    task.forEach(count, [&](int i) {
        const bool withFactors = i * drawsWithFactors % count < drawsWithFactors;
        draws[i] = rebuildDraw(panel, structure, parametersAt(posterior, kept.indices[i], structure, panel.dayCount()),
                               kept.imputed.col(i), withFactors, random.stream(i), task);
        task.advance(1.0 / count);
    });
}

KrigedDay::KrigedDay(const FittedDays& fitted, const FittedDraw& draw, int day, const Matrix& distances)
    : mean_(CoefficientWeights::Zero(4, distances.cols())), departure_(mean_) {
    const Structure& structure = fitted.structure;
    const auto [intercept, slope] = structure.dailyVariances(draw.parameters, day);
    priorVariance_ << intercept, slope, 1, 1;
    mean_.row(0).setConstant(structure.isInitialDay(day) ? 0 : draw.smoothed.fixed[0]);
    mean_.row(1).setConstant(draw.smoothed.fixed[1]);
    if (day < 0 || day >= fitted.panel.dayCount())
        return;
    factor_ = draw.factors.empty() ? nullptr : &draw.factors[day];
    const DayProcess process(structure, draw.parameters, day, draw.source.col(day));
    const Matrix& weights = draw.weights[day];
    withDaily_ = process.covarianceWithDailyCoefficients();
    const Eigen::Matrix2d daily = withDaily_.transpose() * weights;
    mean_.topRows<2>().colwise() += daily.col(0);
    departure_.topRows<2>().colwise() += daily.col(1);
    for (int k = 0; k < 2; ++k) {
        if (!structure.hasProcess(k))
            continue;
        Matrix correlations = exponentialCorrelation(distances, process.rangeKm[k]);
        const Matrix loaded = process.loading[k].asDiagonal() * weights;
        mean_.row(2 + k) = loaded.col(0).transpose() * correlations;
        departure_.row(2 + k) = loaded.col(1).transpose() * correlations;
        if (factor_ != nullptr) {
            correlations.array().colwise() *= process.loading[k].array();
            withProcess_[k] = std::move(correlations);
        }
    }
}

Vector KrigedDay::mean(const CoefficientWeights& weights) const {
    return mean_.cwiseProduct(weights).colwise().sum();
}

Vector KrigedDay::departure(const CoefficientWeights& weights) const {
    return departure_.cwiseProduct(weights).colwise().sum();
}

Vector KrigedDay::variance(const CoefficientWeights& weights) const {
    Vector prior = weights.cwiseAbs2().transpose().lazyProduct(priorVariance_);
    if (factor_ == nullptr)
        return prior;
    Matrix covariances = withDaily_.lazyProduct(weights.topRows<2>());
    for (int k = 0; k < 2; ++k) {
        if (withProcess_[k].size() > 0)
            covariances += withProcess_[k] * weights.row(2 + k).asDiagonal();
    }
    return (prior - factor_->forward(std::move(covariances)).colwise().squaredNorm().transpose()).cwiseMax(0);
}

CoefficientWeights slopeWeights(const Parameters& parameters, Eigen::Index places) {
    return Eigen::Vector4d(0, 1, parameters.c21, parameters.c22).replicate(1, places);
}

CoefficientWeights levelWeights(const Structure& structure, const Parameters& parameters, const Vector& source) {
    CoefficientWeights weights(4, source.size());
    weights.row(0).setOnes();
    weights.row(1) = source;
    weights.row(2) = parameters.c11 + parameters.c21 * (source.array() + structure.sourceOffset());
    weights.row(3) = parameters.c22 * (source.array() + structure.sourceOffset());
    return weights;
}

PosteriorMoments::PosteriorMoments(const FittedDays& fitted, Eigen::Index count)
    : draws_(sizeOf(fitted.draws)), drawsWithFactors_(fitted.drawsWithFactors), mean_(Vector::Zero(count)),
      variance_(Vector::Zero(count)) {}

void PosteriorMoments::add(const Vector& mean, const Vector& variance) {
    // Welford's update, which is safe from cancellation.
    const Vector step = mean - mean_;
    mean_ += step / ++added_;
    variance_ += variance / draws_ + step.cwiseProduct(mean - mean_) / (draws_ - 1);
}

Vector PosteriorMoments::variance() const {
    constexpr double roundingError = 1e-14;
    return variance_.cwiseMax(roundingError);
}

} // namespace aerofuse::svc
