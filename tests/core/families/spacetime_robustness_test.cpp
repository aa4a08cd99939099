#include "core/families/spacetime/spacetime.h"
#include "core/prediction/extrapolation.h"
#include "core/validation/scores.h"
#include "field_fixtures.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

/// What the space-time model makes of episodes, rough regions, awkward covariates and missing bands.
class SpaceTimeRobustnessTest : public QObject {
    Q_OBJECT

    static Moments predictedAt(const Model& model, const Table& row) {
        return forecastRows(*model.forecaster({}, Task(1)), row).front().moments;
    }

    static double coverageOf(const ModelPtr& model, const Table& test) {
        return scoresOf(validateOn({model}, test, {}, Task(1)).models.front().predictions).coverage;
    }

private slots:
    void aSpikeShowsOnItsDayAndLeavesTheOthersAlone() {
        Table rows = plumeReadings(20, 20, 1);
        const RecipePtr recipe = spaceTimeRecipe({{{}, {"cmaq"}, {}}});
        const ModelPtr calm = fitTo(recipe, rows);
        constexpr int spiked = 30;
        rows.value[spiked] = 300;
        const ModelPtr smoky = fitTo(recipe, rows);
        QVERIFY(predictedAt(*smoky, rows.select({spiked})).mean > 3 * predictedAt(*calm, rows.select({spiked})).mean);
        for (const int row : {spiked - 1, spiked + 1, spiked + 5, spiked + 21}) {
            const Moments before = predictedAt(*calm, rows.select({row}));
            const Moments after = predictedAt(*smoky, rows.select({row}));
            VERIFY_NEAR(after.mean, before.mean, 0.3 * before.sd);
            VERIFY_NEAR(after.sd, before.sd, 0.1 * before.sd);
        }
        const Table day = rowsWhere(rows, [&](int row) { return rows.day[row] == rows.day[spiked]; });
        const std::vector<RowForecast> kept = forecastRows(*smoky->forecaster({}, Task(1)), day);
        const std::vector<RowForecast> once = forecastRows(*smoky->conditionedOn(rows, Task(1)), day);
        for (int row = 0; row < day.rowCount(); ++row)
            VERIFY_NEAR(once[row].moments.mean, kept[row].moments.mean, 1e-3);
    }

    void aMonitorThatStoodOnlyInTheSmokeRaisesNoOtherDay() {
        Table all = plumeReadings(20, 20, 1);
        for (int row = 0; row < 20; ++row)
            all.value[row] = 300;
        const auto meanWith = [&](int daysOfSmoke) {
            const Table rows =
                rowsWhere(all, [&](int row) { return row >= 20 || (row >= 10 && row < 10 + daysOfSmoke); });
            return predictedAt(*fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {}}}), rows), all.select({2})).mean;
        };
        VERIFY_NEAR(meanWith(3), meanWith(0), 1);
    }

    void theMapFollowsASourceThatIsNearZeroOutsideSmoke() {
        Table rows = plumeReadings(30, 20, 9);
        Random random(2);
        for (int row = 0; row < rows.rowCount(); ++row) {
            const bool smoky = rows.day[row] == firstFixtureDay + 5 && rows.site[row] % 2 == 0;
            rows.value[row] +=
                2 * (rows.columns[1].numbers[row] = smoky ? random.uniform(30, 100) : random.uniform(0, 0.01));
        }
        Table place = rows.select({5});
        place.sites[0].position.lon += 0.3;
        place.columns[1].numbers[0] = 80;
        const ModelPtr model = fitTo(spaceTimeRecipe({{{}, {"cmaq", "aod"}, {}}, Transform::none}), rows);
        VERIFY_NEAR(predictedAt(*model, place).mean, 17.6 + 160, 20);
    }

    void intervalsHoldInARoughRegionAndInASmoothOne() {
        Table all = plumeReadings(160, 12, 2);
        Random random(3);
        const auto isWest = [&](int row) { return all.sites[all.site[row]].position.lon < -84.7; };
        const auto isEast = [&](int row) { return all.sites[all.site[row]].position.lon > -84; };
        for (int row = 0; row < all.rowCount(); ++row)
            all.value[row] += isWest(row) ? 4 * random.normal() : 0;
        const ModelPtr model = fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {}}, Transform::none}),
                                     rowsWhere(all, [&](int row) { return all.site[row] < 90; }), 2);
        // One variance for both would cover about 80% and 99.5%.
        VERIFY_BETWEEN(coverageOf(model, rowsWhere(all, [&](int row) { return all.site[row] >= 90 && isWest(row); })),
                       0.89, 0.985);
        VERIFY_BETWEEN(coverageOf(model, rowsWhere(all, [&](int row) { return all.site[row] >= 90 && isEast(row); })),
                       0.89, 0.985);
    }

    void collinearCovariatesShareTheirEffectAndMayOutnumberTheRows() {
        Table rows = plausibleReadings(12, 1, 4);
        Terms terms{{}, {"cmaq"}, {}};
        for (int copy = 1; copy <= 20; ++copy) {
            Column scaled = rows.column("wind");
            scaled.name = terms.covariates.emplace_back("wind" + std::to_string(copy));
            for (double& value : scaled.numbers)
                value *= copy;
            rows.setColumn(scaled);
        }
        const std::vector<double> numbers = predictedNumbers(*fitTo(krigingRecipe({terms}), rows), rows);
        QVERIFY(*std::min_element(numbers.begin(), numbers.end()) > 0);
        terms.sources = {"wind1", "wind2"};
        terms.covariates.clear();
        VERIFY_MENTIONS(errorOf([&] { fitTo(krigingRecipe({terms}), rows); }), "'wind2' is collinear with 'wind1'");
    }

    void aSkewedCovariateDoesNotDriveTheMapFarBeyondTheReadings() {
        Table rows = plumeReadings(30, 10, 5);
        Random random(6);
        std::vector<double> emissions(30);
        std::generate(emissions.begin(), emissions.end(), [&] { return std::exp(2 * random.normal()); });
        for (int row = 0; row < rows.rowCount(); ++row)
            rows.value[row] += 2 * std::log1p(rows.columns[2].numbers[row] = emissions[rows.site[row]]);
        const ModelPtr model = fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {"wind"}}}), rows);
        Table place = rows.select({0});
        place.sites[0].position.lon += 0.3;
        place.columns[2].numbers[0] = 0;
        const double without = predictedAt(*model, place).mean;
        place.columns[2].numbers[0] = 5000;
        // The truth rises by 2 log(5001) = 17.
        VERIFY_BETWEEN(predictedAt(*model, place).mean - without, 8, 26);
    }

    void aSkewedCovariateThatActsLinearlyStaysLinear() {
        Table rows = plumeReadings(30, 10, 5);
        Random random(6);
        std::vector<double> emissions(30);
        std::generate(emissions.begin(), emissions.end(), [&] { return std::exp(2 * random.normal()); });
        const double most = *std::max_element(emissions.begin(), emissions.end());
        for (int row = 0; row < rows.rowCount(); ++row)
            rows.value[row] += 40 / most * (rows.columns[2].numbers[row] = emissions[rows.site[row]]);
        const ModelPtr model = fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {"wind"}}, Transform::none}), rows);
        Table place = rows.select({0});
        place.sites[0].position.lon += 0.3;
        const auto meanAt = [&](double share) {
            place.columns[2].numbers[0] = share * most;
            return predictedAt(*model, place).mean;
        };
        VERIFY_BETWEEN(meanAt(0.5) - meanAt(0), 17, 23);
        VERIFY_BETWEEN(meanAt(1) - meanAt(0.5), 17, 23);
    }

    void aTransformThatFloorsASourceOrTheMapSaysSo() {
        Table rows = plumeReadings(15, 10, 8);
        for (int row = 0; row < rows.rowCount(); ++row)
            rows.value[row] = square(std::max(rows.value[row] / 8 + 2 * (rows.numbers("wind")[row] - 1), 0.0));
        const auto warningsOf = [&](const Terms& terms, Transform transform, double predictor) {
            const ModelPtr model = fitTo(spaceTimeRecipe({terms, transform}), rows);
            ExtrapolationWatch watch(*model);
            const ConstantPredictors predictors(predictor, 1);
            watch.watching(model->forecaster({}, Task(1)))
                ->forecast({{rows.sitePlaces()[0]}, {firstFixtureDay}, predictors});
            RecordingFeedback said;
            watch.warn(Task(said));
            return said.warnings;
        };
        VERIFY_MENTIONS(warningsOf({{}, {"cmaq"}, {}}, Transform::sqrt, -10), "'cmaq' falls to -10");
        QCOMPARE(warningsOf({{}, {"cmaq"}, {}}, Transform::none, -10), QString());
        VERIFY_MENTIONS(warningsOf({{}, {}, {"wind"}}, Transform::sqrt, -4), "its square root stops them at zero");
    }

    void aDayWithoutTheSourcesBandIsMappedFromTheMonitors() {
        class MissingBand final : public PredictorSource {
        public:
            void read(const std::string& /*name*/, Day /*day*/, double* values) const override { *values = missing; }
            bool lacksDay(const std::string& /*name*/, Day day) const override { return day >= firstFixtureDay + 10; }
        };
        const Table all = plumeReadings(20, 20, 7);
        const Table rows = rowsWhere(all, [&](int row) { return all.day[row] != firstFixtureDay + 10; });
        const ModelPtr model = fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {}}, Transform::none}), rows);
        const Forecast forecast = model->forecaster({}, Task(1))
                                      ->forecast({{rows.sitePlaces()[0]},
                                                  {firstFixtureDay + 9, firstFixtureDay + 10, firstFixtureDay + 20},
                                                  MissingBand()});
        // A missing cell of a band is not mapped, nor is a day beyond the monitors' dates.
        QVERIFY(!forecast.at(0, 0).exists() && !forecast.at(2, 0).exists());
        // Readings average 8 + 0.8 × 12. The source adds a variance of 0.8² × 16, the field between two known days
        // 9 × 0.75 / 1.25, and noise 1.
        VERIFY_NEAR(forecast.at(1, 0).moments().mean, 17.6, 5);
        VERIFY_NEAR(forecast.at(1, 0).moments().sd, std::sqrt(10.24 + 5.4 + 1), 0.7);
    }
};

AEROFUSE_TEST(SpaceTimeRobustnessTest)
#include "spacetime_robustness_test.moc"
