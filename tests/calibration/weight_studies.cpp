#include "core/base/text.h"
#include "core/families/ensemble/weight_posterior.h"
#include "core/stats/descriptive.h"
#include "core/stats/normal.h"
#include "model_fixtures.h"
#include "study.h"

namespace aerofuse::test {
namespace {

/// Member k predicts N(1.5 k, 1), and the last of three is absent from every fourth row.
struct WeightDesign {
    enum class Prior { process, uniform };
    using Sampler = decltype(&ensemble::sampleJointly);

    Sampler sample;
    Prior prior;
    int members;
    bool withWind;
    double logitFactor = 1; ///< Other than 1, it is a flaw.

    std::string weight(int member, const Site& site) const { return text("weight[m", member, ',', site.name, ']'); }
    std::string effect(int member) const { return text("weight_effect[m", member, ",wind]"); }
    bool isAbsent(int member, int row) const { return member == 2 && row % 4 == 0; }
};

/// Log weights, a column per member. Independent processes with half the variance give each log ratio all of it.
Matrix drawLogits(const std::vector<Place>& places, int members, Quantities& p, Random& random) {
    p["tau2"] = drawVagueVariance(1e-5, 100, random);
    p["rho"] = drawRangeKm(random);
    const Matrix covariance = p["tau2"] / 2 * (-chordsKm(places, places) / p["rho"]).array().exp();
    Matrix logits(sizeOf(places), members);
    for (int member = 0; member < members; ++member)
        logits.col(member) = drawNormal(covariance, random);
    return logits;
}

Quantities drawWeights(const WeightDesign& design, const Table& rows, Random& random) {
    Quantities p;
    Matrix weights = drawLogits(rows.sitePlaces(), design.members, p, random).array().exp();
    if (design.prior == WeightDesign::Prior::uniform)
        weights = weights.unaryExpr([&](double) { return random.gamma(1); });
    Vector effects = standardNormals(design.members, 1, random) * 2.5 / std::sqrt(2 * varianceOf(rows.numbers("wind")));
    effects.array() -= effects.mean();
    for (int member = 0; member < design.members; ++member) {
        if (design.withWind)
            p[design.effect(member)] = effects[member];
        for (int site = 0; site < sizeOf(rows.sites); ++site)
            p[design.weight(member, rows.sites[site])] = weights(site, member) / weights.row(site).sum();
    }
    return p;
}

/// A column per row.
Matrix rowWeights(const WeightDesign& design, const Table& rows, const Quantities& p, double logitFactor) {
    const std::vector<double>& wind = rows.numbers("wind");
    const double meanWind = meanOf(wind);
    Matrix weights(design.members, rows.rowCount());
    for (int member = 0; member < design.members; ++member) {
        const double effect = design.withWind ? p.at(design.effect(member)) : 0;
        std::vector<double> logits;
        for (const Site& site : rows.sites)
            logits.push_back(std::log(p.at(design.weight(member, site))));
        for (int row = 0; row < rows.rowCount(); ++row) {
            const double logit = logits[rows.site[row]] + effect * (wind[row] - meanWind);
            weights(member, row) = design.isAbsent(member, row) ? 0 : std::exp(logitFactor * logit);
        }
    }
    return weights.array().rowwise() / weights.colwise().sum().array();
}

Trial weightTrial(const WeightDesign& design, Random& random) {
    const Table rows = blankNetwork(6, 12, random);
    Trial trial{drawWeights(design, rows, random), {}};
    const Matrix weights = rowWeights(design, rows, trial.truth, design.logitFactor);
    Matrix logDensities(design.members, rows.rowCount());
    for (int row = 0; row < rows.rowCount(); ++row) {
        int best = 0;
        for (double left = random.uniform() - weights(0, row); left > 0 && best + 1 < design.members;)
            left -= weights(++best, row);
        const double reading = 1.5 * best + random.normal();
        for (int member = 0; member < design.members; ++member)
            logDensities(member, row) =
                design.isAbsent(member, row) ? missing : normalLogDensity(reading - 1.5 * member);
    }

    const ensemble::MemberEvidence evidence(rows, logDensities,
                                            design.withWind
                                                ? ensemble::WeightCovariates({"wind"}, rows, FitPurpose::direct)
                                                : ensemble::WeightCovariates());
    const SamplingOptions sampling = oneChain(100, 5 * rankedDraws, random);
    std::vector<std::string> members{"m0", "m1", "m2"};
    members.resize(design.members);
    Posterior posterior = emptyWeightPosterior(evidence, members, sampling);
    design.sample(evidence, SiteCorrelation(evidence.places(), false), sampling, posterior, Task(1));
    trial.draws = thinnedDraws(posterior);
    const Matrix densities = logDensities.array().isNaN().select(0, logDensities.array().exp());
    trial.derive([&](Quantities& p) {
        p["likelihood"] = rowWeights(design, rows, p, 1).cwiseProduct(densities).colwise().sum().array().log().sum();
    });
    return trial;
}

/// The second stage takes the weights as known, so here they are.
Trial knownWeightsTrial(Random& random) {
    const std::vector<Place> places = blankNetwork(10, 1, random).sitePlaces();
    Trial trial;
    const Matrix logits = drawLogits(places, 3, trial.truth, random);
    const SamplingOptions sampling = oneChain(100, 5 * rankedDraws, random);
    trial.draws =
        thinnedDraws(ensemble::sampleProcess(SiteCorrelation(places, true), ensemble::Contrasts(3).ofLogits(logits),
                                             sampling, Random(sampling.seed), Task(1)));
    trial.derive([&](Quantities& p) {
        p["likelihood"] = logNormalDensity(logits.col(0) - logits.col(1),
                                           p["tau2"] * (-chordsKm(places, places) / p["rho"]).array().exp());
    });
    return trial;
}

} // namespace

std::vector<Study> weightStudies() {
    using Prior = WeightDesign::Prior;
    using Claim = Study::Claim;
    const auto of = [](const WeightDesign& design) {
        return [design](Random& random) { return weightTrial(design, random); };
    };
    const std::vector<std::string> ofTwo{"tau2", "rho", "weight[m0,s0]", "weight[m0,s1]", "likelihood"};
    const std::vector<std::string> ofThree{
        "tau2", "rho", "weight[m0,s0]", "weight[m2,s1]", "weight_effect[m1,wind]", "likelihood"};
    return {{"Joint sampler with two members", Claim::exact, 100, 1000, ofTwo,
             of({ensemble::sampleJointly, Prior::process, 2, false})},
            {"Joint sampler with three members and a covariate", Claim::exact, 50, 600, ofThree,
             of({ensemble::sampleJointly, Prior::process, 3, true})},
            {"First of two stages",
             Claim::exact,
             50,
             600,
             {ofThree.begin() + 2, ofThree.end()},
             of({ensemble::sampleInTwoStages, Prior::uniform, 3, true})},
            {"Second of two stages", Claim::exact, 100, 1000, {"tau2", "rho", "likelihood"}, knownWeightsTrial},
            {"Both stages under the joint model", Claim::approximate, 0, 400, ofTwo,
             of({ensemble::sampleInTwoStages, Prior::process, 2, false})},
            {"Control with doubled logits", Claim::flawed, 0, 600, ofThree,
             of({ensemble::sampleJointly, Prior::process, 3, true, 2})},
            {"Control with reversed logits", Claim::flawed, 30, 100, ofTwo,
             of({ensemble::sampleJointly, Prior::process, 2, false, -1})}};
}

} // namespace aerofuse::test
