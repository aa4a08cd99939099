#include "core/families/svc/kalman_filter.h"

#include "core/families/svc/conditional_normal.h"

namespace aerofuse::svc {
namespace {

Cholesky fixedPrecision(const Matrix& crossProducts) {
    const Eigen::Index count = crossProducts.rows() - 1;
    return Cholesky(crossProducts.bottomRightCorner(count, count) + Matrix::Identity(count, count));
}

} // namespace

KalmanFilter::KalmanFilter(const Panel& panel, const Structure& structure, const Parameters& parameters,
                           const std::vector<DayStatistics>& days, const Task& task)
    : panel_(&panel), structure_(&structure), rho_(parameters.rho),
      crossProducts_(Matrix::Zero(structure.fixedSd.size() + 1, structure.fixedSd.size() + 1)) {
    double halfLogDeterminant = 0;
    for (int day = 0; day < panel.dayCount(); ++day) {
        task.checkCancelled();
        DayStatistics statistics = days[day].withoutDailyCoefficients(structure.dailyVariances(parameters, day));
        if (!statistics.ok())
            return;
        Matrix weights = innovationWeights(structure, day, rho_);
        weights.rightCols(structure.fixedSd.size()) *= structure.fixedSd.asDiagonal();
        crossProducts_.noalias() += weights.transpose() * statistics.crossProducts * weights;
        halfLogDeterminant += statistics.halfLogDeterminant;

        FilteredDay filtered = predict(std::move(statistics), weights);
        const Eigen::Index unread = sizeOf(filtered.missingSites);
        const Eigen::Index read = filtered.errors.rows() - unread;
        ConditionalNormal update(filtered.errorCovariance, read);
        if (!update.given.ok())
            return;
        filtered.mean = -filtered.errors.bottomRows(unread);
        filtered.covariance = std::move(update.covariance);
        if (read > 0) {
            const Matrix whitened = update.given.forward(filtered.errors.topRows(read));
            crossProducts_.noalias() += whitened.transpose() * whitened;
            halfLogDeterminant += update.given.halfLogDeterminant();
            if (unread > 0)
                filtered.mean.noalias() += update.regression * whitened;
        }
        days_.push_back(std::move(filtered));
    }
    const Cholesky precision = fixedPrecision(crossProducts_);
    if (!precision.ok())
        return;
    const double explained = precision.forward(crossProducts_.col(0).tail(structure.fixedSd.size())).squaredNorm();
    logLikelihood_ = -halfLogDeterminant - precision.halfLogDeterminant() - 0.5 * (crossProducts_(0, 0) - explained);
}

KalmanFilter::FilteredDay KalmanFilter::predict(DayStatistics statistics, const Matrix& weights) const {
    const std::vector<int>& sites = statistics.incomplete;
    FilteredDay filtered;
    filtered.errors.resize(0, weights.cols());
    if (sites.empty())
        return filtered;
    filtered.errors = statistics.residuals * weights;
    filtered.errorCovariance = std::move(statistics.covariance);
    filtered.missingSites.assign(sites.end() - statistics.missingCount, sites.end());
    if (days_.empty() || !structure_->hasLag())
        return filtered;
    std::vector<int> rowOf(panel_->siteCount());
    for (int row = 0; row < sizeOf(sites); ++row)
        rowOf[sites[row]] = row;
    const FilteredDay& before = days_.back();
    std::vector<int>& rows = filtered.rowsWithoutLag;
    for (const int site : before.missingSites)
        rows.push_back(rowOf[site]);
    filtered.errors(rows, Eigen::all) -= rho_ * before.mean;
    filtered.errorCovariance(rows, rows) += square(rho_) * before.covariance;
    return filtered;
}

SmoothedReadings KalmanFilter::smooth(Variances variances, Random& random, const Task& task) const {
    const bool withVariance = variances == Variances::wanted;
    const Eigen::Index count = structure_->fixedSd.size();
    const Cholesky precision = fixedPrecision(crossProducts_);
    Vector terms = Vector::Ones(count + 1);
    terms.tail(count) =
        precision.backward(standardNormals(count, 1, random) - precision.forward(crossProducts_.col(0).tail(count)));
    SmoothedReadings result{
        terms.tail(count).cwiseProduct(structure_->fixedSd), panel_->readings, panel_->readings, {}};
    if (withVariance)
        result.variance.setZero(panel_->siteCount(), panel_->dayCount());

    Matrix nextSmoothed; // The covariance of the next day's missing readings, given all readings.
    for (int day = panel_->dayCount() - 1; day >= 0; --day) {
        task.checkCancelled();
        const FilteredDay& today = days_[day];
        const Eigen::Index unread = sizeOf(today.missingSites);
        if (unread == 0) {
            nextSmoothed.resize(0, 0);
            continue;
        }
        Matrix centres = (today.mean * terms).replicate(1, 2); // One column is for the draw, and one for the mean.
        Matrix conditional = today.covariance;
        Matrix passedBack = Matrix::Zero(unread, unread);
        if (day + 1 < panel_->dayCount() && structure_->hasLag()) {
            const FilteredDay& next = days_[day + 1];
            const Eigen::Index nextUnread = sizeOf(next.missingSites);
            const Cholesky factor(next.errorCovariance);
            Matrix gain = Matrix::Zero(next.errors.rows(), unread);
            gain(next.rowsWithoutLag, Eigen::all) = rho_ * today.covariance;
            gain = factor.require("the missing readings").forward(std::move(gain));
            Matrix errors = (next.errors * terms).replicate(1, 2);
            errors.col(0).tail(nextUnread) += result.draw(next.missingSites, day + 1);
            errors.col(1).tail(nextUnread) += result.mean(next.missingSites, day + 1);
            centres.noalias() += gain.transpose() * factor.forward(std::move(errors));
            conditional.noalias() -= gain.transpose() * gain;
            if (withVariance && nextUnread > 0) {
                const Matrix regression = factor.backward(std::move(gain)).bottomRows(nextUnread);
                passedBack = regression.transpose() * nextSmoothed * regression;
            }
        }
        const Vector dual =
            Cholesky(conditional).require("the missing readings").backward(standardNormals(unread, 1, random));
        centres.col(0) += conditional * dual;
        result.draw(today.missingSites, day) = centres.col(0);
        result.mean(today.missingSites, day) = centres.col(1);
        if (withVariance) {
            nextSmoothed = conditional + passedBack;
            result.variance(today.missingSites, day) = nextSmoothed.diagonal();
        }
    }
    return result;
}

} // namespace aerofuse::svc
