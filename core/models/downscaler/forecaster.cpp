#include "core/models/downscaler/forecaster.h"

#include "core/models/downscaler/effect_moments.h"

namespace aerofuse::downscaler {
namespace {

/// Moments for the places and days of one request, averaged over the points. With x the source and h the fixed
/// effects' design, a prediction is h'f + (1, x)'(day + site). A product of two (intercept, slope) pairs is a
/// quadratic in x, and is held as its three coefficients.
struct RequestMoments {
    RequestMoments(Eigen::Index fixed, Eigen::Index places, Eigen::Index days)
        : site(Matrix::Zero(2, places)), siteSecond(Matrix::Zero(3, places)),
          siteWithFixed(Matrix::Zero(2 * fixed, places)), day(Matrix::Zero(2, days)), daySecond(Matrix::Zero(3, days)),
          dayWithFixed(Matrix::Zero(2 * fixed, days)), dayWithSite(Matrix::Zero(places, 3 * days)) {}

    Matrix site;
    Matrix siteSecond;
    Matrix siteWithFixed; ///< The intercept's products with the fixed effects, then the slope's.
    Matrix day;
    Matrix daySecond;
    Matrix dayWithFixed;
    Matrix dayWithSite;
};

class DownscalerForecaster final : public Forecaster {
public:
    DownscalerForecaster(const SufficientStatistics& statistics, const Terms& terms, Standardization standardization,
                         const HyperparameterSummary& summary, const ForecastOptions& options, const Task& task)
        : predictors_(terms.predictors()), standardization_(std::move(standardization)), options_(options),
          noiseVariance_(summary.noiseVariance), sites_(statistics.sites.places), firstDay_(statistics.calendar.first),
          fixed_(statistics.fixedCount), share_(1.0 / sizeOf(summary.points)), points_(summary.points.size()),
          fixedMean_(Vector::Zero(fixed_)), fixedSecond_(Matrix::Zero(fixed_, fixed_)) {
        task.forEach(sizeOf(points_), [&](int i) { points_[i] = EffectMoments(statistics, summary.points[i]); });
        for (const EffectMoments& point : points_) {
            fixedMean_ += share_ * point.borderMean.head(fixed_);
            fixedSecond_ += share_ * point.borderSecond.topLeftCorner(fixed_, fixed_);
        }
    }

    Forecast forecast(const ForecastRequest& request) const override {
        const int places = sizeOf(request.places);
        const Matrix distances = chordsKm(sites_, request.places);
        RequestMoments moments(fixed_, places, sizeOf(request.days));
        Matrix correlations(2 * distances.rows(), places);
        for (const EffectMoments& point : points_) {
            correlations << exponentialCorrelation(distances, point.at.spatial.range[0]),
                exponentialCorrelation(distances, point.at.spatial.range[1]);
            addSites(point, correlations, moments);
            addDays(point, correlations, request.days, moments);
        }
        Forecast result(request, 1);
        for (int day = 0; day < sizeOf(request.days); ++day)
            combine(request, day, moments, result);
        return result;
    }

private:
    void addSites(const EffectMoments& point, const Matrix& correlations, RequestMoments& moments) const {
        const Eigen::Index n = sizeOf(sites_);
        const auto r1 = correlations.topRows(n);
        const auto r2 = correlations.bottomRows(n);
        const auto [a11, a21, a22, range] = point.at.spatial;
        const Matrix withFirst = point.borderSecond.middleCols(fixed_, n) * r1;
        const Matrix fixedWithSecond = point.borderSecond.topRightCorner(fixed_, n) * r2;
        const Matrix secondWithSecond = point.borderSecond.bottomRightCorner(n, n) * r2;

        using Row = Eigen::RowVectorXd;
        const Row v1 = point.borderMean.segment(fixed_, n).transpose() * r1;
        const Row v2 = point.borderMean.tail(n).transpose() * r2;
        const Row v11 = withFirst.middleRows(fixed_, n).cwiseProduct(r1).colwise().sum().array() + 1;
        const Row v12 = withFirst.bottomRows(n).cwiseProduct(r2).colwise().sum();
        const Row v22 = secondWithSecond.cwiseProduct(r2).colwise().sum().array() + 1;
        moments.site.row(0) += share_ * a11 * v1;
        moments.site.row(1) += share_ * (a21 * v1 + a22 * v2);
        moments.siteSecond.row(0) += share_ * square(a11) * v11;
        moments.siteSecond.row(1) += share_ * 2 * a11 * (a21 * v11 + a22 * v12);
        moments.siteSecond.row(2) += share_ * (square(a21) * v11 + 2 * a21 * a22 * v12 + square(a22) * v22);
        moments.siteWithFixed.topRows(fixed_) += share_ * a11 * withFirst.topRows(fixed_);
        moments.siteWithFixed.bottomRows(fixed_) += share_ * (a21 * withFirst.topRows(fixed_) + a22 * fixedWithSecond);
    }

    void addDays(const EffectMoments& point, const Matrix& correlations, const std::vector<Day>& days,
                 RequestMoments& moments) const {
        const Eigen::Index n = sizeOf(sites_);
        const auto [a11, a21, a22, range] = point.at.spatial;
        Matrix withProcesses(2 * n, moments.dayWithSite.cols());
        for (Eigen::Index i = 0; i < sizeOf(days); ++i) {
            const EffectMoments::OfDay day = point.ofDay(days[i] - firstDay_);
            moments.day.col(i) += share_ * day.mean;
            moments.daySecond.col(i) +=
                share_ * Eigen::Vector3d(day.second(0, 0), 2 * day.second(1, 0), day.second(1, 1));
            moments.dayWithFixed.col(i) += share_ * day.withBorder.topRows(fixed_).reshaped();
            const auto w1 = day.withBorder.middleRows(fixed_, n);
            const auto w2 = day.withBorder.bottomRows(n);
            withProcesses.col(3 * i) << a11 * w1.col(0), Vector::Zero(n);
            withProcesses.col(3 * i + 1) << a21 * w1.col(0) + a11 * w1.col(1), a22 * w2.col(0);
            withProcesses.col(3 * i + 2) << a21 * w1.col(1), a22 * w2.col(1);
        }
        moments.dayWithSite.noalias() += share_ * correlations.transpose() * withProcesses;
    }

    void combine(const ForecastRequest& request, int day, const RequestMoments& moments, Forecast& result) const {
        const int places = sizeOf(request.places);
        Matrix raw(places, fixed_ - 1);
        for (int p = 0; p < sizeOf(predictors_); ++p)
            request.predictors.read(predictors_[p], request.days[day], raw.col(p).data());
        Vector design = Vector::Ones(fixed_);
        for (int place = 0; place < places; ++place) {
            if (!raw.row(place).allFinite())
                continue;
            for (int p = 0; p < sizeOf(predictors_); ++p)
                design[p + 1] = standardization_.predictors[p](raw(place, p));
            const double x = design[1];
            const Eigen::Vector2d local = moments.site.col(place) + moments.day.col(day);
            const Eigen::Vector3d localSecond =
                moments.siteSecond.col(place) + moments.daySecond.col(day) +
                2 * moments.dayWithSite.block<1, 3>(place, 3 * Eigen::Index{day}).transpose();
            const auto withFixed = moments.siteWithFixed.col(place) + moments.dayWithFixed.col(day);
            const double mean = design.dot(fixedMean_) + local[0] + local[1] * x;
            const double second = design.dot(fixedSecond_.lazyProduct(design)) +
                                  2 * design.dot(withFixed.head(fixed_) + x * withFixed.tail(fixed_)) + localSecond[0] +
                                  x * (localSecond[1] + x * localSecond[2]);
            constexpr double roundingError = 1e-14;
            *result.components(day, place) =
                standardization_.report(mean, std::max(second - square(mean), roundingError), noiseVariance_, options_);
        }
    }

    std::vector<std::string> predictors_;
    Standardization standardization_;
    ForecastOptions options_;
    double noiseVariance_;
    std::vector<Place> sites_;
    Day firstDay_;
    Eigen::Index fixed_;
    double share_;
    std::vector<EffectMoments> points_;
    Vector fixedMean_;
    Matrix fixedSecond_;
};

} // namespace

std::unique_ptr<Forecaster> makeForecaster(const SufficientStatistics& statistics, const Terms& terms,
                                           const Standardization& standardization, const HyperparameterSummary& summary,
                                           const ForecastOptions& options, const Task& task) {
    return std::make_unique<DownscalerForecaster>(statistics, terms, standardization, summary, options, task);
}

} // namespace aerofuse::downscaler
