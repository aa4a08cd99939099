#include "core/base/text.h"
#include "core/families/spacetime/forecaster.h"
#include "core/families/spacetime/inference.h"
#include "model_fixtures.h"
#include "study.h"

#include <algorithm>

namespace aerofuse::test {
namespace {

/// The space-time model has the gappy source `aod`, the covariate `wind` and two sensors. Kriging has `cmaq` alone.
struct FieldDesign {
    bool persistent;
    Inference inference;
    int sites;
    int days;
    double noiseFactor = 1;           ///< Other than 1, it is a flaw.
    double noiseFactorAtNewPlace = 1; ///< Likewise.

    std::string source() const { return persistent ? "aod" : "cmaq"; }
    std::string ofSource(const char* variable) const { return text(variable, '[', source(), ']'); }
    Terms terms() const {
        return persistent ? Terms{"spacetime", {"aod"}, {"wind"}, {"network", "monitor"}}
                          : Terms{"kriging", {"cmaq"}, {}};
    }
};

constexpr double fieldExtentKm = 300;

/// The last site is the one to predict.
Table fieldNetwork(const FieldDesign& design, Random& random) {
    Table all = blankNetwork(design.sites + 1, design.days, random);
    for (Column& column : all.columns)
        std::generate(column.numbers.begin(), column.numbers.end(), [&] { return random.normal(); });
    Column networks{"network", {}, false, {}, {}};
    for (int row = 0; row < all.rowCount(); ++row) {
        all.columns[1].numbers[row] = row % 3 == 0 ? missing : all.columns[1].numbers[row];
        networks.texts.emplace_back(design.persistent && all.site[row] < 2 ? "sensor" : "monitor");
    }
    all.columns.push_back(networks);
    return rowsWhere(all, [&](int row) {
        return all.site[row] == design.sites ? all.day[row] == firstFixtureDay + 1 : row % 7 != 6;
    });
}

/// Terms that the design lacks are zero.
Quantities drawField(const FieldDesign& design, Random& random) {
    Quantities p;
    const double kept = design.persistent ? 1 : 0;
    const auto logNormal = [&](double median, double sd) { return median * std::exp(sd * random.normal()); };
    const auto scale = [&](const std::string& name, double variance, double range) {
        p[name + "_sigma2"] = logNormal(variance, 1.5);
        p[name + "_range"] = logNormal(range * fieldExtentKm, 1);
    };
    scale("field_wide", 0.2, 1);
    scale("field_local", 0.05, 0.1);
    scale("site_wide", 0.02 * kept, 0.5);
    scale("site_local", 0.02 * kept, 0.02);
    scale("site_slope", 0.003 * kept, 0.3);
    for (const auto& [name, median] : Quantities{{"sigma2", 0.1},
                                                 {"day_sigma2", 0.2},
                                                 {design.ofSource("day_slope_sigma2"), 0.01},
                                                 {"sigma2_gap[aod]", 0.01 * kept},
                                                 {"network_sigma2[sensor]", 0.2},
                                                 {"network_sigma2_bias[sensor]", 0.03}})
        p[name] = logNormal(median, 1.5);
    for (const std::string& name :
         {text("field_persistence"), text("day_persistence"), design.ofSource("day_slope_persistence")})
        p[name] = kept / (1 + 1 / logNormal(0.6 / 0.4, 1.2));
    p["shrinkage_daily"] = logNormal(0.01, 2);
    p["network_gain[sensor]"] = logNormal(1, 0.7);
    p["network_offset[sensor]"] = p["network_gain[sensor]"] * random.normal();
    p["intercept"] = 5 * random.normal();
    p[design.ofSource("slope")] = random.normal();
    p["presence[aod]"] = kept * random.normal();
    p["gamma[wind]"] = kept * std::sqrt(p["shrinkage_daily"]) * random.normal();
    return p;
}

/// The readings' distribution given the hyperparameters and the fixed effects.
std::pair<Vector, Matrix> fieldMoments(const FieldDesign& design, const Table& rows, Quantities p) {
    const int count = rows.rowCount();
    const Eigen::ArrayXd raw = Eigen::Map<const Vector>(rows.numbers(design.source()).data(), count);
    const Eigen::ArrayXd present = raw.isFinite().cast<double>();
    const Vector x = raw.isFinite().select(raw, 0);
    const Eigen::ArrayXd wind = Eigen::Map<const Vector>(rows.numbers("wind").data(), count);
    const Matrix distances = chordsKm(rows.sitePlaces(), rows.sitePlaces());
    const auto inSpace = [&](const std::string& name) -> Eigen::ArrayXXd {
        const Matrix ofSites = (-distances / p[name + "_range"]).array().exp();
        return p[name + "_sigma2"] * ofSites(rows.site, rows.site);
    };
    const auto inTime = [&](const std::string& name) -> Eigen::ArrayXXd {
        Vector powers = Vector::Ones(design.days);
        for (int lag = 1; lag < design.days; ++lag)
            powers[lag] = powers[lag - 1] * p[name];
        return Matrix::NullaryExpr(
            count, count, [&](Eigen::Index i, Eigen::Index j) { return powers[std::abs(rows.day[i] - rows.day[j])]; });
    };
    Vector mean = p["intercept"] + p[design.ofSource("slope")] * x.array() + p["presence[aod]"] * present +
                  p["gamma[wind]"] * wind;
    Matrix covariance =
        (inSpace("field_wide") + inSpace("field_local")) * inTime("field_persistence") +
        p["day_sigma2"] * inTime("day_persistence") + inSpace("site_wide") + inSpace("site_local") +
        (x * x.transpose()).array() * (inSpace("site_slope") + p[design.ofSource("day_slope_sigma2")] *
                                                                   inTime(design.ofSource("day_slope_persistence")));
    Vector gain = Vector::Ones(count);
    for (int i = 0; i < count; ++i) {
        const bool sensor = rows.column("network").texts[i] == "sensor";
        covariance(i, i) += p[sensor ? "network_sigma2[sensor]" : "sigma2"] + (1 - present[i]) * p["sigma2_gap[aod]"];
        if (!sensor)
            continue;
        for (int j = 0; j < count; ++j)
            covariance(i, j) += rows.site[i] == rows.site[j] ? p["network_sigma2_bias[sensor]"] : 0;
        gain[i] = p["network_gain[sensor]"];
        mean[i] = p["network_offset[sensor]"] + gain[i] * mean[i];
    }
    return {mean, gain.asDiagonal() * covariance * gain.asDiagonal()};
}

Trial fieldTrial(const FieldDesign& design, Random& random) {
    using namespace spacetime;
    Table all = fieldNetwork(design, random);
    Trial trial{drawField(design, random), {}};
    Quantities simulated = trial.truth;
    simulated["sigma2"] *= design.noiseFactor;
    const auto [mean, covariance] = fieldMoments(design, all, simulated);
    const Vector world = mean + drawNormal(covariance, random);
    all.value.assign(world.begin(), world.end());
    const Table rows = rowsWhere(all, [&](int row) { return all.site[row] < design.sites; });

    const Task task(1);
    const bool exact = design.inference == Inference::mcmc;
    const SpaceTimeOptions options{
        design.terms(), Transform::none,
        exact ? oneChain(design.persistent ? 300 : 100, (design.persistent ? 26 : 8) * rankedDraws, random)
              : oneChain(0, rankedDraws, random),
        design.inference};
    Structure structure{Design::learn(rows, options.terms, Transform::none, task), design.persistent, fieldExtentKm,
                        options.robust};
    structure.design.standardization = {{}, std::vector<Scaling>(options.terms.predictors().size())};
    const auto layout = std::make_shared<Layout>(Observations(rows, structure.design, FitPurpose::direct), structure,
                                                 options.approximation, task);
    const Inferred inferred = infer(*layout, structure, options, task);
    trial.draws = thinnedDraws(inferred.posterior);

    if (!exact) {
        const auto forecaster =
            makeForecaster(std::make_shared<Conditioned>(structure, layout, inferred.points, task), {});
        const std::vector<Component> parts =
            forecastRows(*forecaster, all.select({rows.rowCount()})).front().components;
        const double extraSd = std::sqrt((design.noiseFactorAtNewPlace - 1) * trial.truth["sigma2"]);
        trial.truth["reading at a new place"] = all.value.back() + extraSd * random.normal();
        for (Quantities& draw : trial.draws)
            draw["reading at a new place"] = Mixture(parts.data(), sizeOf(parts)).quantile(random.uniform());
    }
    for (Quantities& draw : trial.draws)
        draw.insert(trial.truth.begin(), trial.truth.end()); // Only the terms that kriging lacks.
    trial.derive([&](Quantities& p) {
        const auto [ownMean, ownCovariance] = fieldMoments(design, rows, p);
        p["likelihood"] = logNormalDensity(world.head(rows.rowCount()) - ownMean, ownCovariance);
    });
    return trial;
}

Study fieldStudy(const std::string& name, int quickTrials, int fullTrials, const FieldDesign& design) {
    std::vector<std::string> quantities{"sigma2",
                                        "field_wide_sigma2",
                                        "field_wide_range",
                                        "field_local_sigma2",
                                        "field_local_range",
                                        "day_sigma2",
                                        design.ofSource("day_slope_sigma2"),
                                        "intercept",
                                        design.ofSource("slope")};
    if (design.persistent)
        quantities.insert(quantities.end(),
                          {"field_persistence", "day_persistence", "site_wide_sigma2", "site_local_sigma2",
                           "site_slope_sigma2", "sigma2_gap[aod]", "presence[aod]", "shrinkage_daily", "gamma[wind]",
                           "network_gain[sensor]", "network_offset[sensor]", "network_sigma2[sensor]",
                           "network_sigma2_bias[sensor]"});
    quantities.emplace_back("likelihood");
    if (design.inference == Inference::laplace)
        quantities.emplace_back("reading at a new place");
    const Study::Claim claim = design.noiseFactor * design.noiseFactorAtNewPlace != 1 ? Study::Claim::flawed
                               : design.inference == Inference::mcmc                  ? Study::Claim::exact
                                                                                      : Study::Claim::approximate;
    return {name,
            claim,
            quickTrials,
            fullTrials,
            quantities,
            [=](Random& random) { return fieldTrial(design, random); },
            design.inference == Inference::laplace ? quantities.back() : ""};
}

} // namespace

std::vector<Study> spaceTimeStudies() {
    return {fieldStudy("Sampled space-time model", 10, 200, {true, Inference::mcmc, 5, 5}),
            fieldStudy("Sampled kriging", 40, 400, {false, Inference::mcmc, 6, 4}),
            fieldStudy("Space-time model by Laplace's method", 600, 600, {true, Inference::laplace, 10, 12}),
            fieldStudy("Kriging by Laplace's method", 600, 600, {false, Inference::laplace, 10, 12}),
            fieldStudy("Control with 10 times the noise variance", 10, 50, {false, Inference::mcmc, 6, 4, 10}),
            fieldStudy("Control with a noisier new place", 100, 100, {false, Inference::laplace, 10, 12, 1, 10})};
}

} // namespace aerofuse::test
