#include "core/families/svc/missing_source.h"

#include "core/families/svc/conditional_normal.h"

#include <algorithm>

namespace aerofuse::svc {
namespace {

constexpr const char* sourceGaps = "the source's gaps";

/// The slopes at the sites with a gap, then those sites' innovations, given the innovations of the other sites.
struct SlopesAndInnovations {
    Vector mean;
    Matrix covariance;
};

SlopesAndInnovations givenOtherSites(const DayProcess& process, const Parameters& parameters, const Vector& innovation,
                                     const Matrix& distances, const std::vector<int>& gaps) {
    std::vector<int> others;
    for (int site = 0; site < innovation.size(); ++site) {
        if (!std::binary_search(gaps.begin(), gaps.end(), site))
            others.push_back(site);
    }
    std::vector<int> sites = others;
    sites.insert(sites.end(), gaps.begin(), gaps.end());
    sites.insert(sites.end(), gaps.begin(), gaps.end());
    DayProcess::Combinations rows = process.innovationsAt(sites);
    rows.weights.middleRows(sizeOf(others), sizeOf(gaps)).rowwise() =
        Eigen::RowVector4d(0, 1, parameters.c21, parameters.c22);
    // Sites at one place have one slope, which would make the covariance singular.
    const double jitter = 1e-9 * (square(parameters.c21) + square(parameters.c22)) + 1e-11 * process.dailyVariance[1];
    rows.noiseVariance.segment(sizeOf(others), sizeOf(gaps)).setConstant(jitter);

    ConditionalNormal joint(process.covariance(distances, rows), sizeOf(others));
    const Matrix whitened = joint.given.require(sourceGaps).forward(innovation(others));
    return {sumOfEffects(joint.regression, whitened), std::move(joint.covariance)};
}

} // namespace

std::vector<MissingSourcePrior> missingSourcePriors(const Panel& panel, const ModelGrids& grids,
                                                    const Structure& structure, const Task& task) {
    std::vector<MissingSourcePrior> all(panel.dayCount());
    task.forEach(panel.dayCount(), [&](int day) {
        MissingSourcePrior& gaps = all[day];
        std::vector<int> cells;
        for (int site = 0; site < panel.siteCount(); ++site) {
            if (!std::isnan(panel.source(site, day)))
                continue;
            const int cell = panel.sourceCells[site];
            const auto shared = cell < 0 ? cells.end() : std::find(cells.begin(), cells.end(), cell);
            gaps.sites.push_back(site);
            gaps.unknownOf.push_back(static_cast<int>(shared - cells.begin()));
            if (shared == cells.end())
                cells.push_back(cell);
        }
        if (!cells.empty()) {
            const SourceField::JointNormal joint = grids.source->jointAt(cells, panel.firstDay + day, task);
            const Scaling& scale = structure.sourceScale();
            gaps.mean = (joint.mean.array() - scale.centre) / scale.spread;
            gaps.precision = square(scale.spread) * Cholesky(joint.covariance).require(sourceGaps).inverse();
        }
        task.advance(1.0 / panel.dayCount());
    });
    return all;
}

Vector imputeSource(const DayProcess& process, const Parameters& parameters, const Vector& innovation, double meanSlope,
                    const Matrix& distances, const MissingSourcePrior& prior, Random& random) {
    const int gaps = sizeOf(prior.sites);
    const auto [mean, covariance] = givenOtherSites(process, parameters, innovation, distances, prior.sites);
    const ConditionalNormal givenSlopes(covariance, gaps);
    givenSlopes.given.require(sourceGaps);
    const Cholesky residualFactor(givenSlopes.covariance);
    residualFactor.require(sourceGaps);

    // Matheron's rule draws the whitened slopes: it simulates them with the innovations, and kriges the difference.
    const Vector errors = innovation(prior.sites) - mean.tail(gaps);
    Vector whitened = standardNormals(gaps, 1, random);
    const Vector simulated = givenSlopes.regression * whitened +
                             givenSlopes.covariance * residualFactor.backward(standardNormals(gaps, 1, random));
    whitened += givenSlopes.regression.transpose() *
                Cholesky(covariance.bottomRightCorner(gaps, gaps)).require(sourceGaps).solve(errors - simulated);
    const Vector slopes =
        (mean.head(gaps) + covariance.topLeftCorner(gaps, gaps) * givenSlopes.given.backward(whitened)).array() +
        meanSlope;

    // What is left is a regression on the unknown values, with correlated residuals.
    Matrix design = Matrix::Zero(prior.mean.size(), gaps);
    for (int i = 0; i < gaps; ++i)
        design(prior.unknownOf[i], i) = slopes[i];
    design = residualFactor.forwardRows(std::move(design));
    const Vector response = residualFactor.forward(errors - givenSlopes.regression * whitened +
                                                   slopes.cwiseProduct(process.source(prior.sites)));
    Matrix precision = prior.precision;
    precision.selfadjointView<Eigen::Lower>().rankUpdate(design);
    const Cholesky posterior(std::move(precision));
    const Vector shift = posterior.require(sourceGaps).forward(prior.precision * prior.mean + design * response);
    const Vector unknowns = posterior.backward(shift + standardNormals(shift.size(), 1, random));
    Vector source = process.source;
    source(prior.sites) = unknowns(prior.unknownOf);
    return source;
}

} // namespace aerofuse::svc
