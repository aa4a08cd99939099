#include "core/families/svc/day_statistics.h"

#include "core/families/svc/conditional_normal.h"
#include "core/families/svc/day_process.h"

namespace aerofuse::svc {
namespace {

Matrix dataColumns(const Panel& panel, const Structure& structure, int day, const Vector& sourceOfDay) {
    const auto withZeros = [&](int of) {
        return panel.readings.col(of).array().isNaN().select(0, panel.readings.col(of));
    };
    Matrix columns = Matrix::Zero(panel.siteCount(), DayStatistics::ones + structure.fixedSd.size());
    columns.col(DayStatistics::reading) = withZeros(day);
    if (day > 0)
        columns.col(DayStatistics::lag) = withZeros(day - 1);
    columns.col(DayStatistics::ones).setOnes();
    columns.col(DayStatistics::source) = sourceOfDay;
    columns.rightCols(structure.covariateCount()) = panel.covariates[day];
    return columns;
}

Eigen::Vector2d sdsOf(const std::array<double, 2>& variances) {
    return {std::sqrt(variances[0]), std::sqrt(variances[1])};
}

/// Factors the posterior precision of α₀ and α₁ over their prior SDs.
Cholesky dailyPrecision(const Eigen::Matrix2d& crossProducts, const Eigen::Vector2d& priorSd) {
    return Cholesky(priorSd.asDiagonal() * crossProducts * priorSd.asDiagonal() + Eigen::Matrix2d::Identity());
}

} // namespace

DayStatistics DayStatistics::of(const Panel& panel, const Structure& structure, const Parameters& parameters, int day,
                                const Vector& sourceOfDay) {
    DayStatistics result;
    std::vector<int> order;
    for (const int site : panel.sitesWithReading(day)) {
        const bool lacksLag = day > 0 && structure.hasLag() && std::isnan(panel.readings(site, day - 1));
        (lacksLag ? result.incomplete : order).push_back(site);
    }
    const std::vector<int> unread = panel.sitesWithoutReading(day);
    result.missingCount = sizeOf(unread);
    result.incomplete.insert(result.incomplete.end(), unread.begin(), unread.end());
    const Matrix columns = dataColumns(panel, structure, day, sourceOfDay);
    Matrix whitened = columns(order, Eigen::all).transpose();
    order.insert(order.end(), result.incomplete.begin(), result.incomplete.end());

    DayProcess process(structure, parameters, day, sourceOfDay);
    process.dailyVariance = {0, 0};
    ConditionalNormal joint(process.covariance(panel.distances, process.innovationsAt(order)), whitened.cols());
    if (!joint.given.ok())
        return result;
    whitened = joint.given.forwardRows(std::move(whitened));
    result.halfLogDeterminant = joint.given.halfLogDeterminant();
    result.crossProducts = sumOfEffects(whitened, whitened.transpose());
    result.residuals = columns(result.incomplete, Eigen::all);
    if (joint.regression.size() > 0)
        result.residuals.noalias() -= joint.regression * whitened.transpose();
    result.covariance = std::move(joint.covariance);
    return result;
}

DayStatistics DayStatistics::withoutDailyCoefficients(const std::array<double, 2>& variances) const {
    if (!ok())
        return {};
    const Eigen::Vector2d priorSd = sdsOf(variances);
    const Cholesky precision = dailyPrecision(crossProducts.block<2, 2>(ones, ones), priorSd);
    if (!precision.ok())
        return {};
    const Matrix explained = precision.forward(priorSd.asDiagonal() * crossProducts.middleRows<2>(ones));
    DayStatistics result = *this;
    result.halfLogDeterminant += precision.halfLogDeterminant();
    result.crossProducts.noalias() -= explained.transpose() * explained;
    if (!incomplete.empty()) {
        const Matrix loadings = precision.forwardRows(residuals.middleCols<2>(ones) * priorSd.asDiagonal());
        result.residuals.noalias() -= loadings * explained;
        result.covariance.noalias() += loadings * loadings.transpose();
    }
    return result;
}

std::vector<DayStatistics> statisticsOfDays(const Panel& panel, const Structure& structure,
                                            const Parameters& parameters, const Matrix& source, const Task& task) {
    std::vector<DayStatistics> days(panel.dayCount());
    for (int day = 0; day < panel.dayCount(); ++day) {
        task.checkCancelled();
        days[day] = DayStatistics::of(panel, structure, parameters, day, source.col(day));
    }
    return days;
}

Matrix innovationWeights(const Structure& structure, int day, double rho) {
    const Eigen::Index effects = structure.fixedSd.size();
    Matrix weights = Matrix::Zero(DayStatistics::ones + effects, 1 + effects);
    weights(DayStatistics::reading, 0) = 1;
    weights(DayStatistics::lag, 0) = -rho;
    weights.bottomRightCorner(effects, effects).diagonal().setConstant(-1);
    if (structure.isInitialDay(day))
        weights.row(DayStatistics::ones).setZero();
    return weights;
}

DailyRegression::DailyRegression(const DayStatistics& day, const Vector& weights, const Vector& imputedPart,
                                 const std::array<double, 2>& variances)
    : priorSd_(sdsOf(variances)) {
    const Cholesky incomplete(day.covariance);
    if (!day.ok() || !incomplete.ok())
        return;
    // The three columns are the ones, the source and the innovation.
    Eigen::MatrixX3d chosen = Eigen::MatrixX3d::Zero(weights.size(), 3);
    chosen(DayStatistics::ones, 0) = chosen(DayStatistics::source, 1) = 1;
    chosen.col(2) = weights;
    Eigen::Matrix3d products = chosen.transpose() * day.crossProducts * chosen;
    if (!day.incomplete.empty()) {
        Matrix residuals = day.residuals * chosen;
        residuals.col(2) += imputedPart(day.incomplete);
        residuals = incomplete.forward(std::move(residuals));
        products += residuals.transpose() * residuals;
    }
    precision_ = dailyPrecision(products.topLeftCorner<2, 2>(), priorSd_);
    if (!precision_.ok())
        return;
    whitenedMean_ = precision_.forward(priorSd_.cwiseProduct(products.col(2).head<2>()));
    logLikelihood_ = -day.halfLogDeterminant - incomplete.halfLogDeterminant() - precision_.halfLogDeterminant() -
                     0.5 * (products(2, 2) - whitenedMean_.squaredNorm());
}

Eigen::Vector2d DailyRegression::draw(Random& random) const {
    const Vector standardized =
        precision_.require("a day's coefficients").backward(whitenedMean_ + standardNormals(2, 1, random));
    return priorSd_.cwiseProduct(standardized);
}

} // namespace aerofuse::svc
