#include "core/families/svc/structure.h"

#include "core/data/tree_checks.h"
#include "core/families/shared/design.h"
#include "core/families/svc/source_field.h"
#include "core/mcmc/priors.h"

namespace aerofuse::svc {
namespace {

double logNormalKernel(double value, double sd) {
    return -0.5 * square(value / sd);
}

} // namespace

std::array<double, 2> Structure::dailyVariances(const Parameters& parameters, int day) const {
    constexpr double ownVariance = 4;
    return {isInitialDay(day) && !hasPaperPriors() ? ownVariance : square(parameters.dailySd[0]),
            square(parameters.dailySd[1])};
}

double Structure::rangeKm(double score) const {
    if (!hasPaperPriors())
        return std::exp(score);
    const double slowest = effectivePerRange / (diameterKm / 2);
    const double fastest = effectivePerRange / (diameterKm / 100);
    return 1 / (slowest + (fastest - slowest) * logistic(-score));
}

double Structure::typicalRangeScore() const {
    return hasPaperPriors() ? 2 : std::log(diameterKm / 4 / effectivePerRange);
}

double Structure::logScorePrior(const Vector& scores) const {
    if (hasPaperPriors())
        return scores.unaryExpr(&logLogisticDensity).sum();
    constexpr double dailySd = 0.7;
    constexpr double sharedSd = 1;
    const double mean = scores.mean();
    const double meanSd = std::sqrt(square(sharedSd) + square(dailySd) / static_cast<double>(scores.size()));
    return logNormalKernel(mean - typicalRangeScore(), meanSd) +
           logNormalKernel((scores.array() - mean).matrix().norm(), dailySd);
}

double Structure::logPrior(const Parameters& p) const {
    const double lag = std::log1p(-square(p.rho));
    if (hasPaperPriors()) {
        const double halfNormalScale = 2 * std::sqrt(pi / 2);
        return lag - 2 * (std::log(p.noiseVariance) + 1 / p.noiseVariance) + logNormalKernel(p.c11, halfNormalScale) +
               logNormalKernel(p.c22, halfNormalScale) + logNormalKernel(p.c21, std::sqrt(10.0));
    }
    const auto logHalfNormal = [](double sd) { return std::log(sd) + logNormalKernel(sd, 1); };
    // The intercept is the value at a source of zero, which may be far from the data.
    return lag + logHalfNormal(std::sqrt(p.noiseVariance)) + logNormalKernel(p.c11, sourceMoments[1]) +
           logNormalKernel(p.c21, 1) + logNormalKernel(p.c22, 1) + logHalfNormal(p.dailySd[0]) +
           (hasSource() ? logHalfNormal(p.dailySd[1]) : 0);
}

void Structure::store(Tree& tree) const {
    scales.store(tree);
    tree.setNumbers("fixed_sd", "fixed_effect", {fixedSd.begin(), fixedSd.end()});
    tree.setNumbers("data_scales", "data_scale", {sourceMoments[0], sourceMoments[1], readingSd, diameterKm});
}

Structure Structure::load(const Tree& tree, const SvcOptions& options) {
    const std::vector<double>& fixedSd = tree.numbers("fixed_sd", options.terms.covariates.size() + 2);
    const std::vector<double>& data = tree.numbers("data_scales", 4);
    requireStoredWithin(fixedSd, 0, largestStoredNumber, "fixed_sd");
    requireStoredFinite(data, "data_scales");
    requireStoredPositive({data.begin() + 1, data.end()}, "data_scales");
    return {options.variant,
            options.priors,
            Standardization::load(tree, {{}, {"source"}, options.terms.covariates}),
            Eigen::Map<const Vector>(fixedSd.data(), sizeOf(fixedSd)),
            {data[0], data[1]},
            data[2],
            data[3]};
}

Structure learnStructure(const Table& rows, const SvcOptions& options, const ModelGrids& grids, FitPurpose purpose,
                         const Task& task) {
    const Terms fixed{options.terms.name, {}, options.terms.covariates};
    const Table complete = rows.select(rows.completeRows(fixed.covariates));
    checkEnoughRows(complete, fixed, 3, 2);
    Structure structure{options.variant, options.priors,
                        Standardization::learn(complete, fixed, options.transform, task),
                        Vector::Constant(sizeOf(fixed.covariates) + 2, 3)};
    const std::vector<bool> undetermined =
        undeterminedColumns(fixedEffectsDesign(complete, fixed, structure.scales), fixed, purpose);

    Scaling source;
    if (grids.source) {
        const GapModel& gaps = grids.source->model();
        source = {gaps.transform, gaps.climatology.mean, std::sqrt(gaps.climatology.variance())};
        const double unit = structure.hasPaperPriors() ? 1 : source.spread;
        structure.sourceMoments = {source.centre / unit, std::hypot(source.centre, source.spread) / unit};
    }
    structure.scales.predictors.insert(structure.scales.predictors.begin(), source);
    if (!structure.hasNaturalZero())
        structure.sourceMoments = {0, 1};
    if (structure.hasPaperPriors()) {
        structure.readingSd = structure.scales.response.spread;
        structure.scales.response = {structure.scales.response.transform};
        for (Scaling& scaling : structure.scales.predictors)
            scaling = {scaling.transform};
        structure.fixedSd.setConstant(std::sqrt(1000.0)).head(2).setZero();
    }
    structure.fixedSd[1] *= structure.hasSource() ? 1 : 0;
    for (int covariate = 0; covariate < structure.covariateCount(); ++covariate)
        structure.fixedSd[2 + covariate] *= undetermined[1 + covariate] ? 0 : 1;
    const std::vector<Place> places = rows.sitePlaces();
    structure.diameterKm = chordsKm(places, places).maxCoeff();
    return structure;
}

} // namespace aerofuse::svc
