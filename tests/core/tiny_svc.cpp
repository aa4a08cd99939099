#include "tiny_svc.h"

#include "core/base/text.h"
#include "core/stats/descriptive.h"
#include "dense_lattice.h"
#include "grid_fixtures.h"

namespace aerofuse::test {

TinyScales scalesOf(const TinySvc& tiny) {
    const std::vector<double>& wind = tiny.readings.numbers("wind");
    std::vector<double> all;
    std::vector<double> means;
    double squares = 0;
    for (std::vector<double> band : tiny.aod) {
        band.erase(std::remove_if(band.begin(), band.end(), [](double v) { return std::isnan(v); }), band.end());
        means.push_back(meanOf(band));
        squares += varianceOf(band) * (sizeOf(band) - 1);
        all.insert(all.end(), band.begin(), band.end());
    }
    const std::vector<Place> sites = tiny.readings.sitePlaces();
    return {meanOf(tiny.readings.value),
            std::sqrt(varianceOf(tiny.readings.value)),
            meanOf(wind),
            std::sqrt(varianceOf(wind)),
            meanOf(all),
            std::sqrt(varianceOf(means) + squares / (sizeOf(all) - TinySvc::days)),
            chordsKm(sites, sites).maxCoeff()};
}

TinyDraw drawFromPrior(const SvcOptions& options, const TinyScales& s, Random& random) {
    TinyDraw p;
    const auto half = [&](double scale) { return scale * std::abs(random.normal()); };
    const double slopeUnit = s.readingSd / s.aodSd;
    const bool paper = options.priors == SvcPriors::paper;
    p.rho = options.variant == SvcVariant::noAutoregression ? 0 : random.uniform(-1, 1);
    p.sigma2 = paper ? 2 / random.gamma(2) : square(half(s.readingSd));
    const double size = options.variant == SvcVariant::noSource ? 1 : std::hypot(s.aod, s.aodSd) / s.aodSd;
    p.c11 = half(paper ? std::sqrt(2 * pi) : s.readingSd * size);
    p.c21 = random.normal() * (paper ? std::sqrt(10.0) : slopeUnit);
    p.c22 = half(paper ? std::sqrt(2 * pi) : slopeUnit);
    if (!paper) {
        p.tau0 = half(s.readingSd);
        p.tau1 = half(slopeUnit);
    }
    for (auto& ranges : p.effectiveRange) {
        const double shared = s.diameter / 4 * std::exp(random.normal());
        for (double& range : ranges)
            range = paper ? s.diameter / random.uniform(2, 100) : shared * std::exp(0.7 * random.normal());
    }
    if (options.variant == SvcVariant::globalIntercept)
        p.c11 = p.c21 = 0;
    if (options.variant == SvcVariant::noSource)
        p.c21 = p.c22 = p.tau1 = 0;
    return p;
}

Matrix loadingsOf(const TinySvc& tiny, const SvcOptions& options, const TinyScales& s, const TinyDraw& p,
                  const std::vector<double>& aod, const Matrix& distances) {
    constexpr int n = TinySvc::places;
    constexpr int perDay = 2 + 3 * n;
    const bool paper = options.priors == SvcPriors::paper;
    const bool lagged = options.variant != SvcVariant::noAutoregression;
    const double aodCentre = paper ? 0 : s.aod;
    const double windCentre = paper ? 0 : s.wind;
    using Row = Eigen::RowVectorXd;
    const auto unit = [](int i) { return Row::Unit(3 + perDay * TinySvc::days, i); };
    Matrix all(tinySize, 3 + perDay * TinySvc::days);
    all.row(windEffect) = unit(2) * (paper ? std::sqrt(1000.0) : 3 * s.readingSd / s.windSd);
    for (int day = 0; day < TinySvc::days; ++day) {
        const int first = 3 + perDay * day;
        Row level = p.tau0 * unit(first) + (paper ? 0 : 3 * s.readingSd) * unit(0);
        if (day == 0 && lagged && !paper)
            level = 2 * s.readingSd * unit(first);
        const Row slope = p.tau1 * unit(first + 1) + (paper || p.tau1 == 0 ? 0 : 3 * s.readingSd / s.aodSd) * unit(1);
        std::array<Matrix, 2> upper;
        for (int k = 0; k < 2; ++k)
            upper[k] = correlationFactor(distances, p.effectiveRange[k][day] / 3).timesUpper(Matrix::Identity(n, n));
        for (int place = 0, row = day * n; place < n; ++place, ++row) {
            Row beta0 = Row::Zero(all.cols());
            Row beta1 = beta0;
            beta0.segment(first + 2, n) = p.c11 * upper[0].col(place);
            beta1.segment(first + 2, n) = p.c21 * upper[0].col(place);
            beta1.segment(first + 2 + n, n) = p.c22 * upper[1].col(place);
            all.row(localIntercept) = level - aodCentre * slope - windCentre * all.row(windEffect) + beta0;
            all.row(localSlope) = slope + beta1;
            all.row(localBeta0) = beta0;
            all.row(row) = all.row(localIntercept) + aod[row] * all.row(localSlope) +
                           tiny.everyDay.columns[1].numbers[row] * all.row(windEffect) +
                           std::sqrt(p.sigma2) * unit(first + 2 + 2 * n + place);
            if (day > 0)
                all.row(row) += p.rho * all.row(row - n);
        }
        all.row(lastDailySlope) = slope;
    }
    return all;
}

TinyGaps::TinyGaps(const TinySvc& tiny, double kappa, double noise) : tiny_(tiny), noise_(noise) {
    for (const std::vector<double>& band : tiny.aod)
        lattices_.emplace_back(denseLatticePrecision(band, 4, kappa, noise));
}

std::vector<double> TinyGaps::draw(Random& random) const {
    std::vector<double> aod = tiny_.everyDay.columns[0].numbers;
    for (int day = 0; day < TinySvc::days; ++day) {
        const Vector field = lattices_[day].backward(lattices_[day].forward(observedValues(tiny_.aod[day]) / noise_) +
                                                     standardNormals(16, 1, random)) +
                             std::sqrt(noise_) * standardNormals(16, 1, random);
        for (int place = 0, row = day * TinySvc::places; place < TinySvc::places; ++place, ++row)
            aod[row] = std::isnan(aod[row]) ? field[tiny_.cells[place]] : aod[row];
    }
    return aod;
}

TinySvc::TinySvc() : cells{5, 5, 2, 11, 12, 10} {
    const std::array<LonLat, places> positions{
        {{1.2, 2.3}, {1.6, 2.6}, {2.5, 3.4}, {3.3, 1.5}, {0.4, 0.6}, {2.2, 1.9}}};
    Random random(11);
    everyDay.columns = {{"aod", {}, true, {}, {}}, {"wind", {}, true, {}, {}}};
    for (int place = 0; place < places; ++place)
        everyDay.sites.push_back({text("s", place), positions[place]});
    std::vector<int> observed;
    for (int day = 0; day < days; ++day) {
        std::vector<double>& band = aod.emplace_back();
        for (int cell = 0; cell < 16; ++cell)
            band.push_back(1.5 + 0.2 * (cell % 4) + 0.6 * random.normal());
        for (int place = 0; place < places; ++place) {
            const double wind = 3 + 0.3 * place + day;
            const bool seen = place < 5 && !(place == 2 && day == 1) && !(place == 4 && day == 0);
            const bool cloudy = (day < 2 && place < 2) || (day == 1 && place == 5);
            if (seen)
                observed.push_back(everyDay.rowCount());
            everyDay.site.push_back(place);
            everyDay.day.push_back(day);
            everyDay.value.push_back(seen ? 4 + 0.3 * place + 1.2 * band[cells[place]] + 0.7 * random.normal()
                                          : missing);
            everyDay.columns[0].numbers.push_back(cloudy ? missing : band[cells[place]]);
            everyDay.columns[1].numbers.push_back(place == 4 && day == 0 ? wind + 1 : wind);
        }
        for (int place = 0; place < places; ++place)
            band[cells[place]] = everyDay.columns[0].numbers[day * places + place];
    }
    readings = everyDay.select(observed);
}

SvcOptions TinySvc::options(SvcVariant variant, SvcPriors priors) const {
    const auto stack = std::make_shared<FormulaStack>(
        "aod", northUp(degrees, {0, 4}, 1, 4, 4), std::vector{isoDate(0), isoDate(1), isoDate(2)},
        [values = aod](int band, Cell cell) { return values[band][4 * cell.row + cell.column]; });
    return {{"tiny", {"aod"}, {"wind"}}, {stack}, {1, 2, 100, 2500}, Transform::none, Transform::none, variant, priors};
}

std::map<std::string, Moments> bruteForcePosterior(const TinySvc& tiny, const SvcOptions& options, double kappa,
                                                   double sourceNoise, int samples) {
    const TinyScales scales = scalesOf(tiny);
    const double centre = options.priors == SvcPriors::paper ? 0 : scales.reading;
    const std::vector<Place> places = tiny.everyDay.sitePlaces();
    const Matrix distances = chordsKm(places, places);
    std::vector<int> seen;
    for (int row = 0; row < tinyRows; ++row) {
        if (!std::isnan(tiny.everyDay.value[row]))
            seen.push_back(row);
    }
    const Vector readings = observedValues(tiny.readings.value).array() - centre;
    const TinyGaps gaps(tiny, kappa, sourceNoise);

    Random random(2);
    std::map<std::string, Eigen::Array3d> sums;
    for (int sample = 0; sample < samples; ++sample) {
        const TinyDraw p = drawFromPrior(options, scales, random);
        const std::vector<double> aod = gaps.draw(random);
        Matrix loadings = loadingsOf(tiny, options, scales, p, aod, distances);
        loadings.row(localBeta0) = loadings.row(localBeta0) / aod.back() + loadings.row(localSlope);
        const Matrix joint = loadings * loadings.transpose();
        const Cholesky factor(joint(seen, seen));
        const Vector white = factor.forward(readings);
        const Matrix regression = factor.forward(joint(seen, Eigen::all));
        const double weight = std::exp(-factor.halfLogDeterminant() - 0.5 * white.squaredNorm());
        const auto add = [&](const std::string& name, double mean, double variance = 0) {
            sums.try_emplace(name, Eigen::Array3d::Zero()).first->second +=
                weight * Eigen::Array3d(1, mean, square(mean) + variance);
        };
        const auto addNormal = [&](const std::string& name, int i, double shift) {
            add(name, regression.col(i).dot(white) + shift, joint(i, i) - regression.col(i).squaredNorm());
        };
        for (const auto& [name, value] : {std::pair("rho", p.rho),
                                          {"sigma2", p.sigma2},
                                          {"c11", p.c11},
                                          {"c21", p.c21},
                                          {"c22", p.c22},
                                          {"tau0", p.tau0},
                                          {"tau1", p.tau1}})
            add(name, value);
        add("range0[1970-01-02]", std::log(p.effectiveRange[0][1]));
        add("range1[1970-01-03]", std::log(p.effectiveRange[1][2]));
        addNormal("gamma[wind]", windEffect, 0);
        addNormal("alpha1[1970-01-03]", lastDailySlope, 0);
        addNormal("intercept", localIntercept, centre * (1 - p.rho));
        addNormal("slope", localSlope, 0);
        addNormal("adjusted", localBeta0, 0);
        for (const int row : {4, 5, 8, 11, 17})
            addNormal("reading[" + std::to_string(row) + "]", row, centre);
    }
    std::map<std::string, Moments> posterior;
    for (const auto& [name, sum] : sums)
        posterior[name] = {sum[1] / sum[0], std::sqrt(sum[2] / sum[0] - square(sum[1] / sum[0]))};
    return posterior;
}

} // namespace aerofuse::test
