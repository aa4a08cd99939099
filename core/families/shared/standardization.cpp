#include "core/families/shared/standardization.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/data/tree_checks.h"
#include "core/stats/correlation.h"
#include "core/stats/descriptive.h"

#include <algorithm>

namespace aerofuse {
namespace {

int countBelow(const std::vector<double>& values, double limit) {
    return static_cast<int>(std::count_if(values.begin(), values.end(), [&](double value) { return value < limit; }));
}

bool oftenNegative(const std::vector<double>& values) {
    return countBelow(values, 0) > sizeOf(values) / 5;
}

void reportFloor(const Scaling& scaling, const std::vector<double>& values, const std::string& what, const Task& task) {
    if (const int raised = countBelow(values, scaling.transform.floor); raised > 0)
        task.info(text("TRANSFORM=", transformName(scaling.transform.kind), " raised ", counted(raised, "value"),
                       " of ", what, " to ", scaling.transform.floor, ", the lowest that it takes."));
}

} // namespace

Scaling Scaling::learn(Transform kind, const std::vector<double>& values) {
    const FlooredTransform transform = FlooredTransform::learn(kind, values);
    std::vector<double> transformed(values.size());
    std::transform(values.begin(), values.end(), transformed.begin(), transform);
    const auto [lowest, highest] = std::minmax_element(transformed.begin(), transformed.end());
    // Differences this small are rounding, which scaling would blow up into a signal.
    if (*highest - *lowest <= 1e-12 * std::abs(*highest))
        return {transform, *lowest, 1};
    return {transform, meanOf(transformed), std::sqrt(varianceOf(transformed))};
}

void storeTransformChoice(Tree& tree, std::optional<Transform> transform) {
    tree.attributes["transform"] = transform ? transformName(*transform) : "";
}

std::optional<Transform> loadTransformChoice(const Tree& tree) {
    const std::string& name = tree.words("transform");
    return name.empty() ? std::nullopt : std::optional(transformNamed(name));
}

bool isNearlyPositive(const std::vector<double>& readings) {
    return countBelow(readings, 0) <= sizeOf(readings) / 20 &&
           countBelow(readings, -0.25 * std::abs(quantileOf(readings, 0.5))) <= sizeOf(readings) / 200;
}

Standardization Standardization::learn(const Table& rows, const Terms& terms, Transform transform, const Task& task) {
    if (transform != Transform::none && oftenNegative(rows.value))
        throw InputError(text("TRANSFORM=", transformName(transform),
                              " does not suit these readings: ", countBelow(rows.value, 0), " of ", rows.rowCount(),
                              " are negative. Use TRANSFORM=none."));
    Standardization learned{Scaling::learn(transform, rows.value), {}};
    if (std::abs(learned.response(quantileOf(rows.value, 1))) < 1e-6)
        throw InputError(text("Every reading is ", rows.value.front(), ", so there is nothing to model. ",
                              "Check that VALUE_FIELD names the field with the readings."));
    reportFloor(learned.response, rows.value, "the readings", task);

    for (const std::string& name : terms.predictors()) {
        const std::vector<double> values = numbersIn(rows.numbers(name));
        Transform kind = containsName(terms.sources, name) ? transform : Transform::none;
        if (kind != Transform::none && oftenNegative(values)) {
            task.info(text("The source '", name, "' is often negative, so it stays untransformed."));
            kind = Transform::none;
        }
        learned.predictors.push_back(Scaling::learn(kind, values));
        reportFloor(learned.predictors.back(), values, text("'", name, "'"), task);
    }
    return learned;
}

void Standardization::straightenSkewedCovariates(const Table& rows, const Terms& terms, const Task& task) {
    // A tail like the exponential's, whose skewness is 2, is ordinary: elevation has one.
    constexpr double largestSkewness = 2.5;
    std::vector<std::string> straightened;
    for (int c = 0; c < sizeOf(terms.covariates); ++c) {
        std::vector<double> values = numbersIn(rows.numbers(terms.covariates[c]));
        const double lowest = quantileOf(values, 0);
        std::vector<double> above;
        std::copy_if(values.begin(), values.end(), std::back_inserter(above), [&](double x) { return x > lowest; });
        if (!takesSeveralValues(above) || !(skewnessOf(values) > largestSkewness))
            continue;
        // Measuring from the lowest value makes it the same in any unit.
        const double typical = quantileOf(above, 0.5) - lowest;
        std::vector<double> logarithms;
        std::vector<double> readings;
        const std::vector<double>& column = rows.numbers(terms.covariates[c]);
        for (int row = 0; row < rows.rowCount(); ++row) {
            if (!std::isnan(column[row])) {
                logarithms.push_back(std::log(column[row] - lowest + typical));
                readings.push_back(response(rows.value[row]));
            }
        }
        if (std::abs(pearsonOf(values, readings)) > std::abs(pearsonOf(logarithms, readings)))
            continue;
        predictors[terms.sources.size() + c] = {
            {Transform::log, typical / 2}, meanOf(logarithms), std::sqrt(varianceOf(logarithms)), typical - lowest};
        straightened.push_back(terms.covariates[c]);
    }
    if (!straightened.empty())
        task.info(text("Skewed covariates enter as shifted logarithms, to which their effects refer: ",
                       quotedList(straightened), "."));
}

Component Standardization::report(double mean, double variance, double noiseVariance,
                                  const ForecastOptions& options) const {
    const bool withNoise = options.uncertainty == Uncertainty::measurement;
    Component part{1, response.centre + response.spread * mean,
                   response.spread * std::sqrt(variance + (withNoise ? noiseVariance : 0)), 0,
                   options.scale == Scale::model ? Transform::none : response.transform.kind};
    const double noiseLeftOut = withNoise ? 0 : square(response.spread) * noiseVariance;
    if (part.transform == Transform::log)
        part.location += noiseLeftOut / 2;
    else if (part.transform == Transform::sqrt && part.location > 6 * std::sqrt(square(part.scale) + noiseLeftOut))
        part.offset = noiseLeftOut;
    else if (part.transform == Transform::sqrt &&
             !withNoise) { // Noise adds less where some of the mass is cut at zero.
        const Component noisy{1, part.location, std::sqrt(square(part.scale) + noiseLeftOut), 0, Transform::sqrt};
        part.offset = Mixture(&noisy, 1).moments().mean - Mixture(&part, 1).moments().mean;
    }
    return part;
}

void Standardization::store(Tree& tree) const {
    std::vector<Scaling> all{response};
    all.insert(all.end(), predictors.begin(), predictors.end());
    std::vector<std::string> kinds;
    std::vector<double> floors;
    std::vector<double> centres;
    std::vector<double> spreads;
    std::vector<double> shifts;
    for (const Scaling& scaling : all) {
        kinds.push_back(transformName(scaling.transform.kind));
        floors.push_back(scaling.transform.floor);
        centres.push_back(scaling.centre);
        spreads.push_back(scaling.spread);
        shifts.push_back(scaling.shift);
    }
    tree.setTexts("scaling_transform", "scaled_variable", kinds);
    tree.setNumbers("scaling_floor", "scaled_variable", floors);
    tree.setNumbers("scaling_centre", "scaled_variable", centres);
    tree.setNumbers("scaling_spread", "scaled_variable", spreads);
    tree.setNumbers("scaling_shift", "scaled_variable", shifts);
}

Standardization Standardization::load(const Tree& tree, const Terms& terms) {
    const std::size_t count = terms.predictors().size() + 1;
    std::vector<Scaling> all;
    for (std::size_t i = 0; i < count; ++i) {
        all.push_back(
            {{transformNamed(tree.texts("scaling_transform", count)[i]), tree.numbers("scaling_floor", count)[i]},
             tree.numbers("scaling_centre", count)[i],
             tree.numbers("scaling_spread", count)[i],
             tree.arrays.count("scaling_shift") > 0 ? tree.numbers("scaling_shift", count)[i] : 0});
    }
    requireStoredPositive(tree.numbers("scaling_spread"), "scaling_spread");
    requireStoredFinite(tree.numbers("scaling_centre"), "scaling_centre");
    for (const Scaling& scaling : all) {
        requireStoredFinite({scaling.shift}, "scaling_shift");
        if (!std::isfinite(scaling(0)))
            throwDamaged("scaling_floor");
    }
    return {all.front(), {all.begin() + 1, all.end()}};
}

} // namespace aerofuse
