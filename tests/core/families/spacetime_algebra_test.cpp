#include "core/families/spacetime/derivatives.h"
#include "core/families/spacetime/pathwise_errors.h"
#include "field_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::spacetime;
using namespace aerofuse::test;

namespace {

/// A place and day, with its row of the design.
struct Probe {
    Place place;
    Day day;
    Vector design;
    int station = -1;
};

/// The model written out entry by entry, as its documentation states it.
struct DenseModel {
    const Covariance& model;
    const Observations& rows;
    std::vector<Probe> observed{};
    Vector readings{};
    Matrix joint{};

    DenseModel(const Covariance& covariance, const Observations& observations)
        : model(covariance), rows(observations), readings(rows.count()) {
        const Eigen::Index last = rows.columns.rows() - 1;
        for (int row = 0; row < rows.count(); ++row) {
            observed.push_back({rows.stations[rows.station[row]].place, rows.day[row], rows.columns.col(row).head(last),
                                rows.station[row]});
            readings[row] = rows.columns(last, row) / model.instruments[rows.networkOf(row)].gain;
        }
        joint = between(observed, observed);
        for (int row = 0; row < rows.count(); ++row) {
            joint(row, row) += model.instruments[rows.networkOf(row)].noiseVariance;
            if (observed[row].design[model.gaps[0].presenceColumn] == 0)
                joint(row, row) += model.gaps[0].variance;
        }
    }

    double between(const Probe& a, const Probe& b, bool withFixed) const {
        const auto spatial = [&](const Kernel& kernel) {
            double sum = 0;
            for (const Kernel::Scale& scale : kernel.scales)
                sum += scale.variance * std::exp(-chordKm(a.place, b.place) / scale.rangeKm);
            return sum;
        };
        const int lag = std::abs(a.day - b.day);
        double sum = spatial(model.field) * std::pow(model.persistence, lag);
        for (const DayEffect& effect : model.dayEffects)
            sum +=
                a.design[effect.column] * b.design[effect.column] * effect.variance * std::pow(effect.persistence, lag);
        for (const SiteEffect& effect : model.siteEffects)
            sum += a.design[effect.column] * b.design[effect.column] * spatial(effect.kernel);
        if (a.station >= 0 && a.station == b.station)
            sum += model.instruments[rows.stations[a.station].network].biasVariance;
        return sum + (withFixed ? a.design.dot(model.fixedVariance.cwiseProduct(b.design)) : 0);
    }

    Matrix between(const std::vector<Probe>& from, const std::vector<Probe>& to, bool withFixed = true) const {
        Matrix all(from.size(), to.size());
        for (int i = 0; i < sizeOf(from); ++i) {
            for (int j = 0; j < sizeOf(to); ++j)
                all(i, j) = between(from[i], to[j], withFixed);
        }
        return all;
    }
};

/// Two networks, one pair of them at one place, a gappy source, silent sites and empty days.
Table untidyRows(int sites = 7) {
    Table rows = plausibleReadings(sites, 9, 3);
    rows.sites[6].position = rows.sites[0].position;
    Column network{"network", {}, false, {}, {}};
    for (const int site : rows.site)
        network.texts.emplace_back(site < 5 ? "reference" : "sensor");
    rows.setColumn(network);
    return rowsWhere(rows, [&](int row) {
        const int day = rows.day[row] - firstFixtureDay;
        return day != 4 && day != 5 && (day + rows.site[row]) % 4 != 0;
    });
}

} // namespace

class SpaceTimeAlgebraTest : public QObject {
    Q_OBJECT

    const Task task_{1};
    const Table rows_ = untidyRows();
    const Terms terms_{"model", {"cmaq", "aod"}, {"wind"}, {"network", "reference"}};
    const std::vector<Place> places_{placeOf(rows_.sites[0].position), placeOf(rows_.sites[5].position),
                                     placeOf({rows_.sites[1].position.lon + 0.3, rows_.sites[1].position.lat}),
                                     placeOf({rows_.sites[1].position.lon + 0.5, rows_.sites[1].position.lat})};
    const std::vector<Day> days_{firstFixtureDay - 2, firstFixtureDay + 1, firstFixtureDay + 2,
                                 firstFixtureDay + 4, firstFixtureDay + 8, firstFixtureDay + 9};
    const ConstantPredictors predictors_{0.7, 4};

    static constexpr int longGap = 3000;

    /// Hyperparameters near their priors' medians.
    static Vector somewhere(const Structure& structure) {
        Random random(4);
        std::vector<double> linked;
        for (const Hyperparameter& each : structure.hyperparameters())
            linked.push_back(each.linked(each.priorMedian) + 0.5 * random.normal());
        return Eigen::Map<Vector>(linked.data(), sizeOf(linked));
    }

    /// With `gap` more empty days in the middle.
    ConditionedPtr conditioned(bool persistent, int gap = 0, Use use = Use::manyPlaces) const {
        Table rows = rows_;
        for (Day& day : rows.day)
            day += day > firstFixtureDay + 5 ? gap : 0;
        const Structure structure{Design::learn(rows, terms_, Transform::none, task_), persistent, 300, false};
        const auto layout = std::make_shared<Layout>(Observations(rows, structure.design, FitPurpose::direct),
                                                     structure, Approximation::exact, task_);
        return std::make_shared<Conditioned>(structure, layout, std::vector<Vector>{somewhere(structure)}, task_, use);
    }

    /// Day after day.
    std::vector<Probe> probesOf(const std::vector<Day>& days, const std::vector<Matrix>& designs) const {
        std::vector<Probe> probes;
        for (int day = 0; day < sizeOf(days); ++day) {
            for (int place = 0; place < sizeOf(places_); ++place)
                probes.push_back({places_[place], days[day], designs[day].row(place)});
        }
        return probes;
    }

private slots:
    void likelihoodAndPredictionsAreThoseOfTheDenseModel() {
        for (const auto& [persistent, gap] : {std::pair(true, 0), {false, 0}, {true, longGap}, {false, longGap}}) {
            const ConditionedPtr model = conditioned(persistent, gap);
            const DenseModel dense(model->points[0]->covariance(), model->layout->observations);
            const Cholesky factor(dense.joint);
            double logLikelihood = -factor.halfLogDeterminant() - 0.5 * factor.forward(dense.readings).squaredNorm();
            for (int row = 0; row < dense.rows.count(); ++row)
                logLikelihood -= std::log(dense.model.instruments[dense.rows.networkOf(row)].gain);
            VERIFY_NEAR(model->points[0]->evidence().innovations.logLikelihood(), logLikelihood, 1e-5);

            std::vector<Day> days = days_;
            for (const int later : {20, 100, longGap / 2, longGap - 20, longGap + 5, longGap + 7})
                days.push_back(firstFixtureDay + later);
            const ForecastRequest request{places_, days, predictors_};
            const std::vector<Matrix> designs = model->designsOf(request);
            const LatentMoments moments = model->moments(request, designs);
            const std::vector<Probe> probes = probesOf(days, designs);
            const Matrix shared = factor.forward(dense.between(dense.observed, probes));
            const Vector mean = shared.transpose() * factor.forward(dense.readings);
            const Vector variance = (dense.between(probes, probes) - shared.transpose() * shared).diagonal();
            VERIFY_NEAR((moments.mean.reshaped() - mean).norm(), 0, 1e-5);
            VERIFY_NEAR(((moments.lastingVariance + moments.dailyVariance).reshaped() - variance).norm(), 0, 1e-5);
        }
    }

    void smoothingForAFewPlacesGivesTheSameMoments() {
        for (const auto& [persistent, gap] : {std::pair(true, 0), {false, 0}, {true, longGap}}) {
            const ConditionedPtr kept = conditioned(persistent, gap);
            const ForecastRequest request{places_, days_, predictors_};
            const LatentMoments expected = kept->moments(request, kept->designsOf(request));
            const LatentMoments moments =
                conditioned(persistent, gap, Use::fewPlaces)->moments(request, kept->designsOf(request));
            VERIFY_NEAR((moments.mean - expected.mean).norm(), 0, 1e-5);
            VERIFY_NEAR((moments.dailyVariance - expected.dailyVariance).norm(), 0, 1e-5);
            VERIFY_NEAR((moments.lastingVariance - expected.lastingVariance).norm(), 0, 1e-5);
        }
    }

    void theGradientIsThatOfFiniteDifferences() {
        for (const auto& [persistent, sites] : {std::pair(true, 7), {false, 7}, {true, 50}, {false, 90}}) {
            const Table rows = untidyRows(sites);
            const Structure structure{Design::learn(rows, terms_, Transform::none, task_), persistent, 300, false};
            const Layout layout(Observations(rows, structure.design, FitPurpose::direct), structure,
                                Approximation::vecchia, task_);
            QCOMPARE(layout.forLikelihood.size() > 1, sites > 7);
            const Vector at = somewhere(structure);
            const Vector gradient = evaluateLikelihood(layout, structure, at, task_).derivatives().gradient;
            for (int i = 0; i < sizeOf(at); ++i) {
                const Vector step = 1e-4 * Vector::Unit(at.size(), i);
                VERIFY_NEAR(gradient[i],
                            (evaluateLikelihood(layout, structure, at + step, task_).logDensity -
                             evaluateLikelihood(layout, structure, at - step, task_).logDensity) /
                                2e-4,
                            1e-4);
            }
        }
    }

    void theAverageInformationIsThatOfTheDenseModel() {
        const Structure structure{Design::learn(rows_, terms_, Transform::none, task_), true, 300, false};
        const Layout layout(Observations(rows_, structure.design, FitPurpose::direct), structure, Approximation::exact,
                            task_);
        const Vector at = somewhere(structure);
        const Covariance covariance = structure.at(at);
        const DenseModel dense(covariance, layout.observations);
        const Cholesky factor(dense.joint);
        std::vector<int> ofCovariance;
        Matrix whitened(dense.rows.count(), at.size());
        for (int i = 0; i < sizeOf(at); ++i) {
            const Covariance moved = structure.at(at + 1e-6 * Vector::Unit(at.size(), i));
            const Matrix change = (DenseModel(moved, layout.observations).joint - dense.joint) / 1e-6;
            whitened.col(i) = factor.forward(product(change, factor.solve(dense.readings)));
            const Hyperparameter::Role role = structure.hyperparameters()[i].slot.role;
            if (role != Hyperparameter::Role::gain && role != Hyperparameter::Role::shrinkage)
                ofCovariance.push_back(i);
        }
        const Matrix gap = evaluateLikelihood(layout, structure, at, task_).derivatives().information -
                           product(whitened.transpose(), whitened) / 2;
        VERIFY_NEAR(gap(ofCovariance, ofCovariance).cwiseAbs().maxCoeff(), 0, 1e-4);
    }

    void leftOutErrorsAreThoseOfTheDenseModel_data() {
        QTest::addColumn<int>("gap");
        QTest::newRow("no gap") << 0;
        QTest::newRow("long gap") << longGap;
    }
    void leftOutErrorsAreThoseOfTheDenseModel() {
        QFETCH(int, gap);
        const ConditionedPtr model = conditioned(true, gap);
        const DenseModel dense(model->points[0]->covariance(), model->layout->observations);
        const Matrix fixedPart =
            dense.between(dense.observed, dense.observed) - dense.between(dense.observed, dense.observed, false);
        const Matrix precision = Cholesky(dense.joint - fixedPart).inverse();
        const Neighbourhood& around = model->layout->forPrediction.front();
        const Smoothed left = smooth(StateSpace(dense.rows, around, dense.model),
                                     dense.readings(around.rows).transpose(), Wanted::leftOutErrors, task_);
        const Vector errors = (precision * dense.readings).cwiseQuotient(precision.diagonal());
        const Vector variances = precision.diagonal().cwiseInverse();
        VERIFY_NEAR((left.errors - errors(around.rows)).norm(), 0, 1e-6);
        VERIFY_NEAR((left.errorVariances - variances(around.rows)).norm(), 0, 1e-6);
        VERIFY_BETWEEN(sizeOf(left.states), 7, 0.5 * longGap); // Most of the gap costs nothing.
    }

    void pathwiseErrorsHaveThePosteriorsCovariance() {
        constexpr int draws = 8000;
        const ConditionedPtr model = conditioned(true);
        const DenseModel dense(model->points[0]->covariance(), model->layout->observations);
        const ForecastRequest request{places_, days_, predictors_};
        const std::vector<Matrix> designs = model->designsOf(request);
        const LatentMoments moments = model->moments(request, designs);
        Matrix errors(draws, moments.mean.size());
        pathwiseErrors(model, 1, draws, task_)->draw(request, [&](int day, const ErrorDraws& drawn) {
            errors.middleCols(day * moments.mean.rows(), moments.mean.rows()) =
                drawn.lasting.cast<double>() * moments.lastingVariance.col(day).cwiseSqrt().asDiagonal() +
                drawn.daily.cast<double>() * moments.dailyVariance.col(day).cwiseSqrt().asDiagonal();
        });
        const std::vector<Probe> probes = probesOf(days_, designs);
        const Matrix shared = Cholesky(dense.joint).forward(dense.between(dense.observed, probes));
        const Matrix expected = dense.between(probes, probes) - shared.transpose() * shared;
        const Vector scale = expected.diagonal().cwiseSqrt().cwiseInverse();
        const Matrix gap = scale.asDiagonal() * (errors.transpose() * errors / draws - expected) * scale.asDiagonal();
        // The largest of 300 entries, each with a standard error of up to √(2 / draws) = 0.016.
        VERIFY_NEAR(gap.cwiseAbs().maxCoeff(), 0, 0.06);
    }
};

AEROFUSE_TEST(SpaceTimeAlgebraTest)
#include "spacetime_algebra_test.moc"
