#include "core/families/downscaler/forecaster.h"

#include "core/families/shared/effects.h"
#include "core/stats/kernels.h"

namespace aerofuse::downscaler {
namespace {

/// Of each place's row of the design times the effects. Its first entry, 0 or 1, also weights the local intercept, and
/// its second the local slope.
std::pair<Eigen::ArrayXd, Eigen::ArrayXd> meansAndVariances(const PooledEffects& effects, const Matrix& design,
                                                            Eigen::Index day, const RequestMoments& moments) {
    const Eigen::Index fixed = design.cols();
    const auto one = design.col(0).array();
    const auto x = design.col(1).array();
    const auto local = [&](Matrix SiteMoments::*figure, Eigen::Index column) {
        return (moments.site.*figure).col(column).array() + (moments.day.*figure)(day, column);
    };
    const auto localSecond = [&](Eigen::Index power) {
        return local(&SiteMoments::second, power) + 2 * moments.dayWithSite.col(3 * day + power).array();
    };
    Eigen::ArrayXd mean = one * local(&SiteMoments::mean, 0) + x * local(&SiteMoments::mean, 1);
    Eigen::ArrayXd second = one * localSecond(0) + x * (one * localSecond(1) + x * localSecond(2));
    Matrix withDesign = product(design, effects.fixed().second);
    for (Eigen::Index i = 0; i < fixed; ++i) {
        mean += effects.fixed().mean[i] * design.col(i).array();
        withDesign.col(i).array() +=
            2 * (one * local(&SiteMoments::withFixed, i) + x * local(&SiteMoments::withFixed, fixed + i));
    }
    kernels::addRowProducts(design.data(), withDesign.data(), design.rows(), fixed, second.data());

    constexpr double roundingError = 1e-14;
    return {mean, (second - mean.square()).max(roundingError)};
}

class DownscalerForecaster final : public Forecaster {
public:
    DownscalerForecaster(std::shared_ptr<const PooledEffects> effects, double noiseVariance, const Terms& terms,
                         Standardization standardization, const ForecastOptions& options)
        : effects_(std::move(effects)), noiseVariance_(noiseVariance), predictors_(terms.predictors()),
          standardization_(std::move(standardization)), options_(options) {}

    Forecast forecast(const ForecastRequest& request) const override {
        const RequestMoments moments = effects_->at(request.places, request.days);
        Forecast result(request, 1);
        Matrix design = Matrix::Ones(sizeOf(request.places), sizeOf(predictors_) + 1);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            if (readDesign(request, day, design))
                combine(design, day, moments, result);
        }
        return result;
    }

private:
    /// NaN where a predictor is missing. Gives up where one is missing everywhere, as under a cloud.
    bool readDesign(const ForecastRequest& request, int day, Matrix& design) const {
        for (int p = 0; p < sizeOf(predictors_); ++p) {
            auto values = design.col(p + 1).array();
            request.predictors.read(predictors_[p], request.days[day], values.data());
            if (values.isNaN().all())
                return false;
            const Scaling& scaling = standardization_.predictors[p];
            if (scaling.transform.kind != Transform::none)
                values = values.unaryExpr(scaling.transform);
            values = (values - scaling.centre) * (1 / scaling.spread);
        }
        return true;
    }

    void combine(const Matrix& design, Eigen::Index day, const RequestMoments& moments, Forecast& result) const {
        const auto [mean, variance] = meansAndVariances(*effects_, design, day, moments);
        for (int place = 0; place < design.rows(); ++place) {
            if (std::isfinite(mean[place]))
                *result.components(static_cast<int>(day), place) =
                    standardization_.report(mean[place], variance[place], noiseVariance_, options_);
        }
    }

    std::shared_ptr<const PooledEffects> effects_;
    double noiseVariance_;
    std::vector<std::string> predictors_;
    Standardization standardization_;
    ForecastOptions options_;
};

} // namespace

std::unique_ptr<Forecaster> makeForecaster(std::shared_ptr<const PooledEffects> effects, double noiseVariance,
                                           const Terms& terms, const Standardization& standardization,
                                           const ForecastOptions& options) {
    return std::make_unique<DownscalerForecaster>(std::move(effects), noiseVariance, terms, standardization, options);
}

std::vector<Effect> localCoefficients(const std::shared_ptr<const PooledEffects>& effects, const Terms& terms,
                                      const Standardization& standardization) {
    const auto field = [&](const Vector& row, double shift) {
        return forecasterFrom([effects, row, shift,
                               unit = standardization.response.spread](const ForecastRequest& request) {
            const RequestMoments moments = effects->at(request.places, request.days);
            const Matrix design = row.transpose().replicate(sizeOf(request.places), 1);
            Forecast result(request, 1);
            for (int day = 0; day < sizeOf(request.days); ++day) {
                const auto [mean, variance] = meansAndVariances(*effects, design, day, moments);
                for (int place = 0; place < design.rows(); ++place)
                    *result.components(day, place) = {1, shift + unit * mean[place], unit * std::sqrt(variance[place])};
            }
            return result;
        });
    };
    const std::vector<Scaling>& predictors = standardization.predictors;
    Vector atZero = Vector::Ones(sizeOf(predictors) + 1);
    for (int p = 0; p < sizeOf(predictors); ++p)
        atZero[p + 1] = -predictors[p].centre / predictors[p].spread;
    return {{"intercept", Effect::Kind::dailyCoefficient, field(atZero, standardization.response.centre)},
            {"slope_" + terms.sources.front(), Effect::Kind::dailyCoefficient,
             field(Vector::Unit(atZero.size(), 1) / predictors.front().spread, 0)}};
}

} // namespace aerofuse::downscaler
