#include "core/base/text.h"
#include "core/families/downscaler/sampler.h"
#include "model_fixtures.h"
#include "study.h"

#include <algorithm>

namespace aerofuse::test {
namespace {

constexpr int downscalerSites = 8;
constexpr int downscalerDays = 10;

struct Limits {
    const char* name;
    double lowest;
    double highest;
};

/// The product's priors are flat or very vague. Cut to this box they are proper and give plausible data, and their
/// posterior is the product's posterior cut to the same box.
constexpr std::array<Limits, 9> priorBox{{{"sigma2", 0.05, 5},
                                          {"sigma2_alpha", 1e-5, 5},
                                          {"sigma2_beta", 1e-5, 5},
                                          {"a11", 0, 3},
                                          {"a21", -3, 3},
                                          {"a22", 0, 3},
                                          {"intercept", -30, 30},
                                          {"slope", -30, 30},
                                          {"gamma[wind]", -30, 30}}};

bool insideBox(const Quantities& draw) {
    return std::all_of(priorBox.begin(), priorBox.end(), [&](const Limits& limits) {
        return draw.at(limits.name) > limits.lowest && draw.at(limits.name) < limits.highest;
    });
}

std::string ofSite(const char* effect, int site) {
    return text(effect, "[s", site, ']');
}

Quantities drawDownscaler(const Table& rows, Random& random) {
    Quantities p;
    for (const auto& [name, lowest, highest] : priorBox) {
        const bool loading = name[0] == 'a';
        do {
            p[name] = std::string(name).find("sigma2") == 0 ? drawVagueVariance(lowest, highest, random)
                                                            : random.uniform(lowest, highest);
        } while (loading && random.uniform() > std::exp(-square(p[name]) / 2000));
    }
    for (const char* name : {"eta_alpha", "eta_beta"})
        p[name] = (random.index(1000) + 0.5) / 1000;
    const Matrix distances = chordsKm(rows.sitePlaces(), rows.sitePlaces());
    std::vector<Vector> v;
    for (const char* name : {"theta1", "theta2"}) {
        p[name] = drawRangeKm(random);
        v.push_back(drawNormal((-distances / p[name]).array().exp(), random));
    }
    for (int site = 0; site < downscalerSites; ++site) {
        p[ofSite("alpha", site)] = p["a11"] * v[0][site];
        p[ofSite("beta", site)] = p["a21"] * v[0][site] + p["a22"] * v[1][site];
    }
    return p;
}

Matrix dayCovariance(double variance, double eta) {
    Matrix precision = Matrix::Zero(downscalerDays, downscalerDays);
    for (int day = 1; day < downscalerDays; ++day)
        precision.block<2, 2>(day - 1, day - 1) += Eigen::Matrix2d{{1, -eta}, {-eta, 1}};
    return variance * Cholesky(precision).inverse();
}

/// The readings' distribution given all but the day effects.
std::pair<Vector, Matrix> downscalerMoments(const Table& rows, const Quantities& p) {
    const std::vector<double>& x = rows.numbers("cmaq");
    const Matrix intercepts = dayCovariance(p.at("sigma2_alpha"), p.at("eta_alpha"));
    const Matrix slopes = dayCovariance(p.at("sigma2_beta"), p.at("eta_beta"));
    Vector mean(rows.rowCount());
    Matrix covariance = p.at("sigma2") * Matrix::Identity(rows.rowCount(), rows.rowCount());
    for (int i = 0; i < rows.rowCount(); ++i) {
        const std::string site = '[' + rows.sites[rows.site[i]].name + ']';
        mean[i] = p.at("intercept") + p.at("alpha" + site) + (p.at("slope") + p.at("beta" + site)) * x[i] +
                  p.at("gamma[wind]") * rows.numbers("wind")[i];
        for (int j = 0; j < rows.rowCount(); ++j) {
            const int s = rows.day[i] - firstFixtureDay;
            const int t = rows.day[j] - firstFixtureDay;
            covariance(i, j) += intercepts(s, t) + slopes(s, t) * x[i] * x[j];
        }
    }
    return {mean, covariance};
}

/// One day has no monitor, and each site skips others.
Table downscalerNetwork(Random& random) {
    Table all = blankNetwork(downscalerSites, downscalerDays, random);
    for (Column& column : all.columns)
        std::generate(column.numbers.begin(), column.numbers.end(), [&] { return random.normal(); });
    return rowsWhere(all, [&](int row) { return all.day[row] != firstFixtureDay + 3 && row % 7 != 0; });
}

template <class Statistics>
Trial downscalerTrial(Random& random, double noiseFactor) {
    Table rows = downscalerNetwork(random);
    Trial trial{drawDownscaler(rows, random), {}};
    Quantities simulated = trial.truth;
    simulated["sigma2"] *= noiseFactor;
    const auto [mean, covariance] = downscalerMoments(rows, simulated);
    const Vector readings = mean + drawNormal(covariance, random);
    rows.value.assign(readings.begin(), readings.end());

    const Terms terms{"downscaler", {"cmaq"}, {"wind"}};
    const Standardization unscaled{{}, {{}, {}}};
    const Statistics statistics(rows, terms, unscaled, rows.dayRange(), FitPurpose::direct);
    const Posterior posterior =
        downscaler::samplePosterior(statistics, terms, unscaled, oneChain(150, 400, random), Task(1));
    std::vector<int> inside;
    for (int draw = 0; draw < posterior.draws; ++draw) {
        if (insideBox(drawOf(posterior, draw)))
            inside.push_back(draw);
    }
    // Setting a trial aside by its data and draws, and never by its true values, keeps the ranks uniform.
    if (sizeOf(inside) < 4 * rankedDraws)
        return {};
    for (const int draw : evenlySpaced(inside))
        trial.draws.push_back(drawOf(posterior, draw));
    trial.derive([&](Quantities& p) {
        const auto [ownMean, ownCovariance] = downscalerMoments(rows, p);
        p["likelihood"] = logNormalDensity(readings - ownMean, ownCovariance);
        p["slope + beta[s1]"] = p["slope"] + p[ofSite("beta", 1)];
    });
    return trial;
}

} // namespace

std::vector<Study> downscalerStudies() {
    using namespace downscaler;
    const std::vector<std::string> all{
        "sigma2",      "sigma2_alpha", "sigma2_beta", "eta_alpha",        "eta_beta",  "a11",
        "a21",         "a22",          "theta1",      "theta2",           "intercept", "slope",
        "gamma[wind]", "alpha[s0]",    "beta[s0]",    "slope + beta[s1]", "likelihood"};
    return {{"Exact sampler", Study::Claim::exact, 60, 600, all,
             [](Random& random) { return downscalerTrial<SufficientStatistics>(random, 1); }},
            {"Sparse sampler", Study::Claim::exact, 30, 400, all,
             [](Random& random) { return downscalerTrial<SparseStatistics>(random, 1); }},
            {"Control with 1.5 times the noise variance",
             Study::Claim::flawed,
             50,
             100,
             {"sigma2", "a11", "slope", "likelihood"},
             [](Random& random) { return downscalerTrial<SufficientStatistics>(random, 1.5); }}};
}

} // namespace aerofuse::test
