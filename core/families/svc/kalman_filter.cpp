#include "core/families/svc/kalman_filter.h"

#include <numeric>

namespace aerofuse::svc {
namespace {

Cholesky fixedPrecision(const Matrix& products) {
    const Eigen::Index count = products.rows() - 1;
    return Cholesky(products.bottomRightCorner(count, count) + Matrix::Identity(count, count));
}

} // namespace

KalmanFilter::KalmanFilter(const Panel& panel, const Structure& structure, Parameters parameters, const Matrix& source,
                           const Task& task)
    : panel_(panel), structure_(structure), parameters_(std::move(parameters)), source_(source),
      products_(Matrix::Zero(structure.fixedSd.size() + 1, structure.fixedSd.size() + 1)) {
    double halfLogDeterminant = 0;
    for (int day = 0; day < panel.dayCount(); ++day) {
        task.checkCancelled();
        const std::vector<int> observed = panel.sitesOn(day, true);
        Latent latent{panel.sitesOn(day, false), {}, {}};
        const Eigen::Index seen = sizeOf(observed);
        const Eigen::Index unseen = sizeOf(latent.sites);
        std::vector<int> order = observed;
        order.insert(order.end(), latent.sites.begin(), latent.sites.end());
        Matrix covariance = predictedCovariance(day, order);
        const Matrix predicted = predictedMean(day);
        const Matrix withObserved = covariance.bottomLeftCorner(unseen, seen).transpose();
        latent.covariance = covariance.bottomRightCorner(unseen, unseen).selfadjointView<Eigen::Lower>();
        latent.mean = predicted(latent.sites, Eigen::all);

        covariance.conservativeResize(seen, seen);
        const Cholesky factor(std::move(covariance));
        if (!factor.ok())
            return;
        Matrix errors = -predicted(observed, Eigen::all);
        errors.col(0) += panel.readings(observed, day);
        errors = factor.forward(std::move(errors));
        products_.noalias() += errors.transpose() * errors;
        halfLogDeterminant += factor.halfLogDeterminant();
        if (seen > 0 && unseen > 0) {
            const Matrix gain = factor.forward(withObserved);
            latent.mean.noalias() += gain.transpose() * errors;
            latent.covariance.noalias() -= gain.transpose() * gain;
        }
        latent_.push_back(std::move(latent));
    }
    const Cholesky precision = fixedPrecision(products_);
    if (precision.ok())
        logLikelihood_ =
            -halfLogDeterminant - precision.halfLogDeterminant() -
            0.5 * (products_(0, 0) - precision.forward(products_.col(0).tail(products_.rows() - 1)).squaredNorm());
}

Matrix KalmanFilter::predictedCovariance(int day, const std::vector<int>& order) const {
    Matrix covariance = DayProcess(structure_, parameters_, day, source_.col(day)).covariance(panel_.distances, order);
    if (day == 0 || !structure_.hasLag())
        return covariance;
    std::vector<int> position(order.size());
    for (int i = 0; i < sizeOf(order); ++i)
        position[order[i]] = i;
    const Latent& before = latent_[day - 1];
    for (int j = 0; j < sizeOf(before.sites); ++j) {
        for (int i = j; i < sizeOf(before.sites); ++i) {
            const auto [column, row] = std::minmax(position[before.sites[i]], position[before.sites[j]]);
            covariance(row, column) += square(parameters_.rho) * before.covariance(i, j);
        }
    }
    return covariance;
}

Matrix KalmanFilter::predictedMean(int day) const {
    Matrix mean = Matrix::Zero(panel_.siteCount(), products_.cols());
    if (day > 0) {
        mean.col(0) = panel_.readings.col(day - 1);
        mean(latent_[day - 1].sites, Eigen::all) = latent_[day - 1].mean;
        mean *= parameters_.rho;
    }
    mean.rightCols(mean.cols() - 1) +=
        panel_.design(structure_, day, source_.col(day)) * structure_.fixedSd.asDiagonal();
    return mean;
}

SmoothedReadings KalmanFilter::smooth(bool withVariance, Random& random, const Task& task) const {
    const Eigen::Index count = products_.rows() - 1;
    const Cholesky precision = fixedPrecision(products_);
    Vector terms = Vector::Ones(count + 1);
    terms.tail(count) =
        precision.backward(standardNormals(count, 1, random) - precision.forward(products_.col(0).tail(count)));
    SmoothedReadings result{terms.tail(count).cwiseProduct(structure_.fixedSd), panel_.readings, panel_.readings, {}};
    if (withVariance)
        result.variance.setZero(panel_.siteCount(), panel_.dayCount());

    std::vector<int> all(panel_.siteCount());
    std::iota(all.begin(), all.end(), 0);
    Matrix smoothed; // The covariance of the next day's missing readings, given all readings.
    for (int day = panel_.dayCount() - 1; day >= 0; --day) {
        task.checkCancelled();
        const Latent& latent = latent_[day];
        const Eigen::Index unseen = sizeOf(latent.sites);
        if (unseen == 0) {
            smoothed.resize(0, 0);
            continue;
        }
        Matrix centres = (latent.mean * terms).replicate(1, 2);
        Matrix conditional = latent.covariance;
        Matrix passedBack = Matrix::Zero(unseen, unseen);
        if (day + 1 < panel_.dayCount() && structure_.hasLag()) {
            const Cholesky next(predictedCovariance(day + 1, all));
            next.require("the missing readings");
            Matrix gain = Matrix::Zero(panel_.siteCount(), unseen);
            gain(latent.sites, Eigen::all) = parameters_.rho * latent.covariance;
            gain = next.forward(std::move(gain));
            Matrix errors(panel_.siteCount(), 2);
            errors << result.draw.col(day + 1), result.mean.col(day + 1);
            errors.colwise() -= Vector(predictedMean(day + 1) * terms);
            centres.noalias() += gain.transpose() * next.forward(std::move(errors));
            conditional.noalias() -= gain.transpose() * gain;
            if (withVariance && smoothed.size() > 0) {
                const Matrix regression = next.backward(std::move(gain))(latent_[day + 1].sites, Eigen::all);
                passedBack = regression.transpose() * smoothed * regression;
            }
        }
        const Vector dual =
            Cholesky(conditional).require("the missing readings").backward(standardNormals(unseen, 1, random));
        centres.col(0) += conditional * dual;
        result.draw(latent.sites, day) = centres.col(0);
        result.mean(latent.sites, day) = centres.col(1);
        if (withVariance) {
            smoothed = conditional + passedBack;
            result.variance(latent.sites, day) = smoothed.diagonal();
        }
    }
    return result;
}

} // namespace aerofuse::svc
