#include "core/gaps/gap_model.h"

#include "core/base/errors.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/gaps/lattice_factor.h"
#include "core/stats/descriptive.h"

#include <algorithm>
#include <iterator>

namespace aerofuse {
namespace {

/// So many cells pin two parameters down, and more bands would only cost time.
constexpr double cellsToLearnFrom = 2.5e6;

double cellCount(const Stack& stack) {
    return static_cast<double>(stack.lattice().columns) * stack.lattice().rows;
}

/// One pass over a stack.
struct StackSurvey {
    std::vector<int> bandsWithValues;
    std::vector<bool> everObserved;
    std::size_t observed = 0;
    std::size_t negative = 0;
    std::size_t notPositive = 0;

    StackSurvey(const Stack& stack, int bands, const Task& task)
        : everObserved(static_cast<std::size_t>(cellCount(stack))) {
        for (int band = 0; band < bands; ++band) {
            const std::vector<double> values = wholeBand(stack, band);
            const std::size_t before = observed;
            for (std::size_t cell = 0; cell < values.size(); ++cell) {
                everObserved[cell] = everObserved[cell] || !std::isnan(values[cell]);
                observed += std::isnan(values[cell]) ? 0 : 1;
                negative += values[cell] < 0 ? 1 : 0;
                notPositive += values[cell] <= 0 ? 1 : 0;
            }
            if (observed > before)
                bandsWithValues.push_back(band);
            task.advance(1.0 / bands);
        }
    }
};

int countIslands(std::vector<bool> land, int columns) {
    const int rows = sizeOf(land) / columns;
    int islands = 0;
    for (int seed = 0; seed < sizeOf(land); ++seed) {
        islands += land[seed] ? 1 : 0;
        for (std::vector<int> shore{seed}; !shore.empty();) {
            const int cell = shore.back();
            shore.pop_back();
            if (!land[cell])
                continue;
            land[cell] = false;
            for (int row = std::max(cell / columns - 1, 0); row < std::min(cell / columns + 2, rows); ++row) {
                for (int column = std::max(cell % columns - 1, 0); column < std::min(cell % columns + 2, columns);
                     ++column)
                    shore.push_back(row * columns + column);
            }
        }
    }
    return islands;
}

Transform suitableTransform(const Stack& stack, const StackSurvey& survey, std::optional<Transform> asked,
                            const Task& task) {
    if (survey.negative <= survey.observed / 5 || asked == Transform::none)
        return asked.value_or(Transform::sqrt);
    if (asked)
        throw InputError(text("The transform '", transformName(*asked), "' does not suit '", stack.name(), "': ",
                              survey.negative, " of its ", survey.observed, " values are negative. Choose 'none'."));
    task.info(text("'", stack.name(), "' is often negative, so it stays untransformed."));
    return Transform::none;
}

void reportRules(const Stack& stack, int bands, const StackSurvey& survey, const FlooredTransform& transform,
                 const Task& task) {
    const std::string name = text("'", stack.name(), "'");
    if (transform.kind == Transform::sqrt && survey.negative > 0)
        task.info(
            text(name, " has ", counted(survey.negative, "negative value"), ", taken as 0 under the square root."));
    if (transform.kind == Transform::log && survey.notPositive > 0)
        task.info(text(name, " has ", counted(survey.notPositive, "zero or negative value"), ", taken as ",
                       transform.floor, " under the logarithm."));
    if (const int empty = bands - sizeOf(survey.bandsWithValues); empty > 0)
        task.warning(text(name, " has no value at all in ", empty, " of its ", counted(bands, "band"),
                          ". There, every cell takes the mean and spread of the other bands."));
    if (const auto unseen = std::count(survey.everObserved.begin(), survey.everObserved.end(), false); unseen > 0) {
        const int islands = countIslands(survey.everObserved, stack.lattice().columns);
        task.info(text(name, " never has a value in ", counted(unseen, "cell"), ", filled like any other gap",
                       islands > 1 ? text("; that joins its ", islands, " islands into one lattice.") : "."));
    }
}

Climatology climatologyOf(const std::vector<std::vector<double>>& bands) {
    std::vector<double> means;
    std::vector<double> all;
    double squares = 0;
    for (const std::vector<double>& band : bands) {
        const std::vector<double> numbers = numbersIn(band);
        means.push_back(meanOf(numbers));
        for (const double number : numbers)
            squares += square(number - means.back());
        all.insert(all.end(), numbers.begin(), numbers.end());
    }
    const double within = squares / std::max(sizeOf(all) - sizeOf(bands), 1);
    return {meanOf(all), sizeOf(means) > 1 ? varianceOf(means) : within, within};
}

} // namespace

std::vector<double> wholeBand(const Stack& stack, int band) {
    const Window whole{0, 0, stack.lattice().columns, stack.lattice().rows};
    std::vector<double> values(whole.size());
    stack.read(band, whole, values.data());
    std::replace_if(
        values.begin(), values.end(), [](double value) { return std::isinf(value); }, missing);
    return values;
}

bool hasNumber(const std::vector<double>& values) {
    return std::any_of(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
}

void requireLatticeMemory(const Stack& stack, double otherBytes, const Task& task) {
    requireMemory(
        otherBytes + task.threads() * LatticeGraph::bytesPerFactor(cellCount(stack)),
        text("The lattice of '", stack.name(), "', ", stack.lattice().columns, " × ", stack.lattice().rows, " cells,"),
        regridAdvice);
}

GapModel GapModel::learn(const Stack& stack, int bands, const LatticeGraph& graph, std::optional<Transform> transform,
                         const std::optional<LatticePrior>& prior, const Task& task) {
    constexpr std::size_t fewestSpareValues = 3;
    const StackSurvey survey(stack, bands, task.part(0.05));
    const int usable = sizeOf(survey.bandsWithValues);
    if (survey.observed < usable + fewestSpareValues)
        throw InputError(text("'", stack.name(), "' has only ", counted(survey.observed, "value"), " in ",
                              counted(bands, "band"), ", too few to learn how its cells vary. Check its dates, its ",
                              "extent and its nodata value."));
    const int taken = std::clamp(static_cast<int>(cellsToLearnFrom / cellCount(stack)), std::min(3, usable), usable);
    std::vector<std::vector<double>> sample;
    std::vector<double> numbers;
    for (int i = 0; i < taken; ++i) {
        sample.push_back(wholeBand(stack, survey.bandsWithValues[static_cast<int>((i + 0.5) * usable / taken)]));
        const std::vector<double> own = numbersIn(sample.back());
        numbers.insert(numbers.end(), own.begin(), own.end());
    }
    GapModel model;
    model.transform = FlooredTransform::learn(suitableTransform(stack, survey, transform, task), numbers);
    for (std::vector<double>& band : sample)
        band = model.transformed(std::move(band));
    model.climatology = climatologyOf(sample);
    if (!(model.climatology.withinBands > 1e-24 * square(model.climatology.mean)))
        throw InputError(text("'", stack.name(), "' is the same in every cell of each band, so there is no pattern to ",
                              "model. Check that it is the right stack."));
    reportRules(stack, bands, survey, model.transform, task);

    const LatticePrior weak{0.5, 1e-4 * model.climatology.withinBands};
    model.posterior = LatticePosterior::learn(graph, sample, prior.value_or(weak), task.part(0.95));
    const LatticeParameters centre = model.posterior.centre();
    task.info(text("The lattice of '", stack.name(), "' (transform ", transformName(model.transform.kind),
                   ") has precision ", centre.kappa, " and noise variance ", centre.noiseVariance, ", learned from ",
                   counted(taken, "band"), "."));
    return model;
}

std::vector<double> GapModel::transformed(std::vector<double> values) const {
    std::transform(values.begin(), values.end(), values.begin(), transform);
    return values;
}

FilledBand GapModel::fill(const LatticeGraph& graph, std::vector<double> transformedValues, const Task& task) const {
    const std::size_t cells = transformedValues.size();
    if (!hasNumber(transformedValues))
        return {std::vector<double>(cells, climatology.mean), std::vector<double>(cells, climatology.variance())};
    FilledBand filled{std::move(transformedValues), std::vector<double>(cells, 0)};
    if (numbersIn(filled.mean).size() == cells)
        return filled;
    const auto [kappa, noiseVariance] = posterior.centre();
    LatticeFactor factor(graph, filled.mean, kappa * noiseVariance, task);
    const std::vector<double> field = smoothedField(factor, filled.mean);
    const std::vector<double> diagonal = std::move(factor).inverseDiagonal(task);
    for (std::size_t cell = 0; cell < cells; ++cell) {
        if (std::isnan(filled.mean[cell])) {
            filled.mean[cell] = field[cell];
            filled.variance[cell] = noiseVariance * (diagonal[cell] + 1);
        }
    }
    return filled;
}

void GapModel::store(Tree& tree) const {
    tree.attributes["lattice_transform"] = transformName(transform.kind);
    tree.setNumbers("lattice_summary", "floor_mean_between_within",
                    {transform.floor, climatology.mean, climatology.betweenBands, climatology.withinBands});
    posterior.store(tree);
}

GapModel GapModel::load(const Tree& tree) {
    const std::vector<double>& summary = tree.numbers("lattice_summary", 4);
    if (!std::isfinite(summary[1] + summary[2] + summary[3]) || summary[2] < 0 || summary[3] <= 0)
        throwDamaged("lattice_summary");
    return {{transformNamed(tree.words("lattice_transform")), summary[0]},
            {summary[1], summary[2], summary[3]},
            LatticePosterior::load(tree)};
}

} // namespace aerofuse
