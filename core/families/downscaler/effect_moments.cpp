#include "core/families/downscaler/effect_moments.h"

#include "core/families/downscaler/border_effects.h"
#include "core/families/downscaler/conditional_effects.h"

namespace aerofuse::downscaler {
namespace {

/// From the border's moments, and from how the days' conditional mean falls with each of its effects.
DayMoments dayMomentsOf(const DayEffects& days, const Vector& mean, const Matrix& onBorder, const Vector& borderMean,
                        const Matrix& borderCovariance) {
    DayMoments moments{mean.transpose(), Matrix(2, mean.size()), -product(borderCovariance, onBorder)};
    const std::vector<Eigen::Matrix2d> covariances = days.covariances();
    for (Eigen::Index day = 0; day < sizeOf(covariances); ++day) {
        const Eigen::Vector2d own = mean.segment<2>(2 * day);
        moments.second.middleCols<2>(2 * day) =
            covariances[day] + own * own.transpose() -
            onBorder.middleCols<2>(2 * day).transpose().lazyProduct(moments.withBorder.middleCols<2>(2 * day));
    }
    addProduct(moments.withBorder, 1, borderMean, moments.mean);
    return moments;
}

/// Solves x = sweep(x) for an affine sweep by generalized conjugate residuals (Eisenstat, Elman and Schultz, 1983).
/// Repeating the sweep would crawl where groups of sites share few days.
Vector fixedPointOf(const std::function<Vector(const Vector&)>& sweep, Eigen::Index size) {
    const Vector constant = sweep(Vector::Zero(size));
    Vector x = Vector::Zero(size);
    Vector residual = constant;
    std::vector<std::pair<Vector, Vector>> steps;
    while (sizeOf(steps) < size && residual.norm() > 1e-8 * std::sqrt(size)) {
        Vector step = residual.normalized();
        Vector image = step - sweep(step) + constant;
        for (const auto& [earlier, itsImage] : steps) {
            const double overlap = image.dot(itsImage);
            step -= overlap * earlier;
            image -= overlap * itsImage;
        }
        step /= image.norm();
        image.normalize();
        const double length = residual.dot(image);
        x += length * step;
        residual -= length * image;
        steps.emplace_back(std::move(step), std::move(image));
    }
    return x;
}

} // namespace

DayMoments DayMoments::ofDay(Eigen::Index day) const {
    return {mean.segment<2>(2 * day), second.middleCols<2>(2 * day), withBorder.middleCols<2>(2 * day)};
}

DayMoments DayMoments::continued(const TemporalParameters& parameters, int daysBeyond) const {
    DayMoments day = *this;
    for (int effect = 0; effect < 2; ++effect) {
        const auto [persistence, variance] =
            continueBeyond(parameters.variance.at(effect), parameters.dependence.at(effect), daysBeyond);
        day.mean[effect] *= persistence;
        day.withBorder.col(effect) *= persistence;
        day.second.row(effect) *= persistence;
        day.second.col(effect) *= persistence;
        day.second(effect, effect) += variance;
    }
    return day;
}

EffectMoments::EffectMoments(const SufficientStatistics& statistics, const Hyperparameters& point) {
    const int size = statistics.borderSize();
    const DayEffects given(statistics, point.temporal);
    const BorderEffects effects(statistics, given.integrate(statistics.products, statistics.dayProducts),
                                point.spatial);
    border = {effects.mean(), effects.covariance()};

    // Given the border b, the day effects have mean regression(response) − regression(border)'·b.
    Matrix regression = given.regression(statistics.dayProducts);
    applyLoadingsTransposed(regression, statistics.fixedCount, statistics.sites.count(), point.spatial);
    const Matrix onBorder = regression.topRows(size);
    days = dayMomentsOf(given, regression.row(size).transpose() - product(onBorder.transpose(), border.mean), onBorder,
                        border.mean, border.second);
    addProduct(border.second, 1, border.mean, border.mean.transpose());
}

SparseMoments::SparseMoments(const SparseStatistics& statistics, const Hyperparameters& point)
    : spatial_(point.spatial) {
    const int fixed = statistics.fixedCount;
    const Eigen::Index siteEffects = statistics.borderSize() - fixed;
    const Eigen::Index dayEffects = statistics.dayProducts.cols();
    const DayEffects given(statistics, point.temporal);
    const SitesGivenDays sites(statistics, point.temporal.noiseVariance, point.spatial);
    const auto borderGiven = [&](const Vector& daily) {
        return sites.solve(SitesGivenDays::residualProducts(statistics, daily), Vector::Zero(statistics.borderSize()));
    };
    const auto sweep = [&](const Vector& daily) {
        const Vector border = withLoadings(borderGiven(daily), statistics.sites.count(), point.spatial);
        return DaysGivenSites(statistics, border.tail(siteEffects)).solve(given, Vector::Zero(fixed + dayEffects));
    };
    const Vector dayMean = fixedPointOf(sweep, dayEffects);
    mean_ = borderGiven(dayMean);
    fixedCovarianceGivenDays_ = sites.fixedCovariance();
    regression_ = sites.regression();
    information_ = sites.information();

    const Matrix givenSites = DaysGivenSites(statistics, Vector::Zero(siteEffects)).fixedCovariance(given);
    days = dayMomentsOf(given, dayMean, given.regression(statistics.dayProducts.topRows(fixed)), mean_.head(fixed),
                        givenSites);
    Matrix precisionGivenBoth = statistics.products.topLeftCorner(fixed, fixed) / point.temporal.noiseVariance;
    precisionGivenBoth.diagonal() += statistics.fixedPrecision;
    fixedCovariance_ = fixedCovarianceGivenDays_ + givenSites -
                       Cholesky(std::move(precisionGivenBoth)).require("the fixed effects").inverse();
}

BorderMoments SparseMoments::borderAt(const std::vector<int>& sites, const Matrix& distances) const {
    const Eigen::Index fixed = fixedCovariance_.rows();
    const Eigen::Index count = sizeOf(sites);
    BorderMoments border{Vector(fixed + 2 * count), Matrix(fixed + 2 * count, fixed + 2 * count)};
    border.mean.head(fixed) = mean_.head(fixed);
    Matrix precision = Matrix::Zero(2 * count, 2 * count);
    Matrix regression(2 * count, fixed);
    for (Eigen::Index process = 0; process < 2; ++process) {
        precision.block(process * count, process * count, count, count) =
            correlationFactor(distances, spatial_.range.at(process)).require("the site effects").inverse();
        for (Eigen::Index i = 0; i < count; ++i) {
            const Eigen::Index own = process * count + i;
            const Eigen::Index amongAll = process * information_.rows() + sites[i];
            precision(own, own) += information_(sites[i], 2 * process);
            precision(count + i, i) = information_(sites[i], 1);
            regression.row(own) = regression_.row(amongAll);
            border.mean[fixed + own] = mean_[fixed + amongAll];
        }
    }
    const Matrix withFixed = -product(regression, fixedCovarianceGivenDays_);
    border.second << fixedCovariance_, withFixed.transpose(), withFixed,
        Cholesky(std::move(precision)).require("the site effects").inverse() -
            product(withFixed, regression.transpose());
    addProduct(border.second, 1, border.mean, border.mean.transpose());
    return border;
}

} // namespace aerofuse::downscaler
