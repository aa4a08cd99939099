#include "core/gaps/gap_model.h"
#include "core/gaps/lattice_factor.h"
#include "dense_lattice.h"
#include "study.h"

namespace aerofuse::test {
namespace {

constexpr int latticeColumns = 7;
constexpr int latticeCells = latticeColumns * 6;

/// The covariance of an intrinsic field with κ = 1 about its own mean, plus a level that the model must ignore.
Matrix unitFieldCovariance() {
    const Matrix structure = denseLatticePrecision(std::vector<double>(latticeCells, missing), latticeColumns, 1, 1);
    return Cholesky(structure + Matrix::Constant(latticeCells, latticeCells, 1e-3)).inverse();
}

/// Of the differences between a band's observed cells.
double bandLikelihood(const std::vector<double>& band, const Matrix& field, const Quantities& p) {
    std::vector<int> seen;
    for (int cell = 0; cell < latticeCells; ++cell) {
        if (!std::isnan(band[cell]))
            seen.push_back(cell);
    }
    const int count = sizeOf(seen);
    Matrix differences(count - 1, count);
    differences << Vector::Constant(count - 1, -1), Matrix::Identity(count - 1, count - 1);
    const Matrix covariance =
        field(seen, seen) / p.at("kappa") + p.at("sigma2_source") * Matrix::Identity(count, count);
    return logNormalDensity(differences * observedValues(band)(seen),
                            differences * covariance * differences.transpose());
}

Trial latticeTrial(const LatticePrior& prior, double noiseFactor, Random& random) {
    static const Matrix field = unitFieldCovariance();
    static const LatticeGraph graph(latticeColumns, latticeCells / latticeColumns);
    Trial trial{
        {{"kappa", random.gamma(prior.shape) / prior.rate}, {"sigma2_source", prior.rate / random.gamma(prior.shape)}},
        {}};
    constexpr int hidden = 10;
    std::vector<std::vector<double>> bands;
    for (int band = 0; band < 3; ++band) {
        const Vector values =
            drawNormal(field / trial.truth["kappa"], random) +
            std::sqrt(noiseFactor * trial.truth["sigma2_source"]) * standardNormals(latticeCells, 1, random);
        trial.truth["filled cell"] = values[hidden];
        bands.emplace_back(values.begin(), values.end());
        for (int cell = 1; cell < latticeCells; ++cell)
            bands.back()[cell] = cell == hidden || random.index(4) == 0 ? missing : values[cell];
    }

    const GapModel model{{}, {}, LatticePosterior::learn(graph, bands, prior, Task(1))};
    const FilledBand filled = model.fill(graph, bands.back(), Task(1));
    while (sizeOf(trial.draws) < rankedDraws) {
        const LatticeParameters draw = model.posterior.draw(random);
        trial.draws.push_back(
            {{"kappa", draw.kappa},
             {"sigma2_source", draw.noiseVariance},
             {"filled cell", filled.mean[hidden] + std::sqrt(filled.variance[hidden]) * random.normal()}});
    }
    trial.derive([&](Quantities& p) {
        p["their product"] = p["kappa"] * p["sigma2_source"];
        for (const std::vector<double>& band : bands)
            p["likelihood"] += bandLikelihood(band, field, p);
    });
    return trial;
}

} // namespace

std::vector<Study> latticeStudies() {
    const std::vector<std::string> all{"kappa", "sigma2_source", "their product", "filled cell", "likelihood"};
    return {{"Scaled prior", Study::Claim::exact, 60, 1000, all,
             [](Random& random) {
                 return latticeTrial({0.5, 1e-4}, 1, random);
             }},
            {"Printed prior", Study::Claim::exact, 60, 1000, all,
             [](Random& random) {
                 return latticeTrial({2, 2}, 1, random);
             }},
            {"Control with 1.5 times the noise variance", Study::Claim::flawed, 20, 100, all, [](Random& random) {
                 return latticeTrial({2, 2}, 1.5, random);
             }}};
}

} // namespace aerofuse::test
