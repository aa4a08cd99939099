#include "core/families/svc/place_inputs.h"

#include "core/shapes/ground.h"

#include <algorithm>

namespace aerofuse::svc {

PlaceInputs::PlaceInputs(const ForecastRequest& request, const Terms& terms, const ModelGrids& grids,
                         const Structure& structure)
    : request_(request), terms_(terms), grids_(grids), structure_(structure) {
    std::vector<LonLat> positions(request.places.size());
    std::transform(request.places.begin(), request.places.end(), positions.begin(), [](const Place& place) {
        const Point lonLat = lonLatAlong(place);
        return LonLat{lonLat.x, lonLat.y};
    });
    if (grids.source)
        sourceCells_ = grids.source->stack().cellsAt(positions);
    for (const std::optional<StackCopy>& stack : grids.covariates)
        covariateCells_.push_back(stack ? stack->cellsAt(positions) : std::vector<int>());
}

Vector PlaceInputs::requested(const std::string& name, Day day) const {
    Vector values(sizeOf(request_.places));
    request_.predictors.read(name, day, values.data());
    return values.array().isFinite().select(values, missing);
}

PlaceInputs::Source PlaceInputs::sourceOn(Day day) const {
    const int places = sizeOf(request_.places);
    if (!grids_.source)
        return {Vector::Zero(places), Vector::Zero(places)};
    const Scaling& scale = structure_.sourceScale();
    Source source{requested(terms_.sources.front(), day).unaryExpr(scale), Vector::Zero(places)};
    const bool dayIsCopied = grids_.source->stack().bandOn(day).has_value();
    std::array<bool, 2> foundBeyond{}; // A value, and a gap.
    for (int place = 0; place < places; ++place) {
        if (!dayIsCopied || sourceCells_[place] < 0)
            foundBeyond.at(std::isnan(source.mean[place]) ? 1 : 0) = true;
        if (std::isnan(source.mean[place])) {
            const auto [mean, variance] = grids_.source->marginalAt(sourceCells_[place], day);
            source.mean[place] = (mean - scale.centre) / scale.spread;
            source.variance[place] = variance / square(scale.spread);
        }
    }
    source.unfilled = foundBeyond[0] && foundBeyond[1];
    return source;
}

const Matrix& PlaceInputs::covariatesOn(Day day) {
    const auto [entry, isNew] = covariates_.try_emplace(day, sizeOf(request_.places), structure_.covariateCount());
    for (int covariate = 0; isNew && covariate < structure_.covariateCount(); ++covariate) {
        Vector values = requested(terms_.covariates[covariate], day);
        if (const std::optional<StackCopy>& stack = grids_.covariates[covariate]) {
            for (int place = 0; place < values.size(); ++place) {
                if (std::isnan(values[place]))
                    values[place] = stack->valueAt(covariateCells_[covariate][place], day);
            }
        }
        entry->second.col(covariate) = values.unaryExpr(structure_.scales.predictors[1 + covariate]);
    }
    return entry->second;
}

Matrix PlaceInputs::filledCovariatesOn(Day day, int reach) {
    Matrix filled = covariatesOn(day);
    if (!filled.hasNaN())
        return filled;
    std::vector<const Matrix*> around;
    for (Day other = day - reach; other <= day + reach; ++other)
        around.push_back(&covariatesOn(other));
    Vector series(sizeOf(around));
    for (Eigen::Index i = 0; i < filled.size(); ++i) {
        if (!std::isnan(filled(i)))
            continue;
        std::transform(around.begin(), around.end(), series.begin(),
                       [&](const Matrix* values) { return (*values)(i); });
        interpolateGaps(series);
        filled(i) = std::isnan(series[reach]) ? 0 : series[reach];
    }
    return filled;
}

} // namespace aerofuse::svc
