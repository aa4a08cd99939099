#include "core/families/spacetime/conditioned.h"

#include "core/families/spacetime/sparse_effects.h"

namespace aerofuse::spacetime {
namespace {

using Points = std::vector<std::unique_ptr<LatentField>>;

Points conditionAt(const std::vector<Vector>& linked, const Structure& structure, const LayoutPtr& layout, Use use,
                   const Task& task) {
    constexpr double memoryBytes = 6e8;
    Points points(linked.size());
    task.forEach(sizeOf(linked), [&](int i) {
        // Which covariates stand out is never kept from other rows, since that choice could memorize readings.
        const Covariance covariance = withSparseEffects(structure, linked[i], *layout, task.part(0)).at(linked[i]);
        points[i] = std::make_unique<LatentField>(layout, covariance, use, memoryBytes / sizeOf(linked), task.part(0));
        task.advance(1.0 / sizeOf(linked));
    });
    return points;
}

/// Their size is the root mean square over the points.
Innovations pooledInnovations(const Points& points) {
    Innovations pooled = points.front()->evidence().innovations;
    for (int row = 0; row < sizeOf(pooled.standardized) && points.size() > 1; ++row) {
        double squares = 0;
        for (const auto& point : points)
            squares += square(point->evidence().innovations.standardized[row]);
        pooled.standardized[row] = std::copysign(std::sqrt(squares / sizeOf(points)), pooled.standardized[row]);
    }
    return pooled;
}

ErrorShape errorShapeOf(const Observations& rows, const Innovations& innovations) {
    std::vector<Day> days;
    std::vector<double> errors;
    for (int row = 0; row < rows.count(); ++row) {
        if (rows.networkOf(row) == 0) {
            days.push_back(rows.day[row]);
            errors.push_back(innovations.standardized[row]);
        }
    }
    return {days, errors};
}

} // namespace

Conditioned::Conditioned(const Structure& structure, LayoutPtr rows, const std::vector<Vector>& linked,
                         const Task& task, Use use)
    : design(structure.design), layout(std::move(rows)), points(conditionAt(linked, structure, layout, use, task)),
      variances(!design.firstGeneration ? VarianceField(layout->observations, pooledInnovations(points), task)
                                        : VarianceField()),
      shape(!design.firstGeneration ? ErrorShape(variances.leftDays, variances.leftErrors)
                                    : errorShapeOf(layout->observations, pooledInnovations(points))) {
    for (const auto& point : points)
        noiseVariance += point->covariance().instruments.front().noiseVariance / sizeOf(points);
}

std::vector<Matrix> Conditioned::designsOf(const ForecastRequest& request) const {
    const std::vector<std::string> names = design.inputs();
    std::vector<Matrix> designs;
    Matrix raw(request.places.size(), names.size());
    for (const Day day : request.days) {
        for (int p = 0; p < sizeOf(names); ++p)
            request.predictors.read(names[p], day, raw.col(p).data());
        designs.push_back(design.of(raw, std::vector<Day>(request.places.size(), day)));
        for (int p = 0; p < sizeOf(design.terms.sources); ++p) {
            if (bridges(p, request.predictors, day))
                designs.back().col(p + 1).setZero();
        }
    }
    return designs;
}

bool Conditioned::bridges(int predictor, const PredictorSource& predictors, Day day) const {
    // Beyond the training dates there are no monitors to map from.
    return !design.firstGeneration && !design.isGappy(predictor) && layout->observations.calendar.contains(day) &&
           predictors.lacksDay(design.terms.sources[predictor], day);
}

double Conditioned::missingDayVariance(const PredictorSource& predictors, Day day) const {
    double variance = 0;
    for (int p = 0; p < sizeOf(design.terms.sources); ++p) {
        // The standardized source is taken at its mean, and has a variance of 1.
        if (bridges(p, predictors, day))
            variance += square(points.front()->evidence().fixedMean[p + 1]) +
                        points.front()->covariance().dayEffects[p + 1].variance;
    }
    return variance;
}

LatentMoments Conditioned::moments(const ForecastRequest& request, const std::vector<Matrix>& designs) const {
    LatentMoments total = points.front()->moments(request.places, request.days, designs);
    for (int i = 1; i < sizeOf(points); ++i) {
        const LatentMoments own = points[i]->moments(request.places, request.days, designs);
        const double share = 1.0 / (i + 1);
        const Matrix gap = own.mean - total.mean;
        total.mean += share * gap;
        total.lastingVariance += share * (own.lastingVariance + (1 - share) * gap.cwiseAbs2() - total.lastingVariance);
        total.dailyVariance += share * (own.dailyVariance - total.dailyVariance);
    }
    return total;
}

Vector Conditioned::gapVariance(const Matrix& designOfDay) const {
    Vector variance = Vector::Zero(designOfDay.rows());
    for (const auto& point : points) {
        for (const Gap& gap : point->covariance().gaps)
            variance.array() += gap.variance / sizeOf(points) * (1 - designOfDay.col(gap.presenceColumn).array());
    }
    return variance;
}

} // namespace aerofuse::spacetime
