#include "core/families/downscaler/downscaler.h"
#include "core/families/ensemble/ensemble.h"
#include "core/prediction/grid_inputs.h"
#include "core/prediction/grid_prediction.h"
#include "grid_fixtures.h"
#include "model_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

namespace {

/// Normal with SD 2, about today's `source` plus `height` plus a share of yesterday's `source` and of the place's z.
class SummingForecaster final : public Forecaster {
public:
    double yesterdayShare = 0;
    double placeShare = 0;
    mutable std::atomic<int> oversizedRequests{0};

    Forecast forecast(const ForecastRequest& request) const override {
        oversizedRequests += sizeOf(request.places) > placesPerRequest || request.days.size() > 128 ? 1 : 0;
        const auto read = [&](const char* name, Day day) {
            std::vector<double> values(request.places.size());
            request.predictors.read(name, day, values.data());
            return values;
        };
        Forecast forecast(request, 1);
        for (int day = 0; day < sizeOf(request.days); ++day) {
            const std::vector<double> today = read("source", request.days[day]);
            const std::vector<double> yesterday = read("source", request.days[day] - 1);
            const std::vector<double> height = read("HEIGHT", request.days[day]);
            for (int place = 0; place < sizeOf(request.places); ++place) {
                const double mean = today[place] + height[place] + placeShare * request.places[place].z +
                                    (std::isnan(yesterday[place]) ? 0 : yesterdayShare * yesterday[place]);
                if (!std::isnan(mean))
                    *forecast.components(day, place) = {1, mean, 2};
            }
        }
        return forecast;
    }
};

class MemorySink final : public StackSink {
public:
    explicit MemorySink(const GridRequest& request)
        : whole_{0, 0, request.target.lattice.columns, request.target.lattice.rows},
          cells(request.days.size() * whole_.size(), NAN) {}

    void write(int band, const Window& tile, const float* values) override {
        for (int row = 0; row < tile.rows; ++row, values += tile.columns)
            std::copy_n(values, tile.columns, &cells[indexOf(band, {tile.column, tile.row + row})]);
    }
    double at(int band, Cell cell) const { return cells.at(indexOf(band, cell)); }

private:
    std::size_t indexOf(int band, Cell cell) const { return band * whole_.size() + whole_.indexOf(cell); }
    Window whole_;

public:
    std::vector<float> cells;
};

} // namespace

class GridPredictionTest : public QObject {
    Q_OBJECT
    const Day first_ = dayAt("2004-01-01");
    const Lattice coarse_ = northUp(flatMetres, {0, 3e5}, 1e5, 3, 3);

    /// 140 days of 1 to 9, plus 10 for each day; and 1000 times the column of a lattice in another system.
    GridRequest requestFor(const Lattice& target, int firstBand, int bands) const {
        std::vector<std::string> dates(140);
        std::generate(dates.begin(), dates.end(), [day = first_]() mutable { return isoDate(day++); });
        GridRequest request{{target, {}}, {}, {}, {}, {}};
        for (int band = firstBand; band < firstBand + bands; ++band)
            request.days.push_back(first_ + band);
        request.predictors = {
            std::make_shared<FormulaStack>("source", coarse_, dates,
                                           [](int band, Cell at) { return 10 * band + 3 * at.row + at.column + 1; }),
            std::make_shared<FormulaStack>("height", northUp(degrees, {0, 3}, 0.5, 6, 6), std::vector<std::string>(1),
                                           [](int /*band*/, Cell at) { return 1000 * at.column; })};
        return request;
    }

    static MemorySink predicted(const Forecaster& forecaster, GridRequest request, int threads = 2,
                                double Summary::*figure = &Summary::mean) {
        MemorySink sink(request);
        request.outputs = {{figure, &sink}};
        PredictionAudit audit;
        predictGrid(forecaster, request, audit, Task(threads));
        return sink;
    }

    std::vector<StackPtr> dated(const std::vector<std::vector<std::string>>& bandsOfEach) const {
        std::vector<StackPtr> stacks;
        stacks.reserve(bandsOfEach.size());
        for (const std::vector<std::string>& bands : bandsOfEach)
            stacks.push_back(listedStack(coarse_, {}, bands));
        return stacks;
    }

private slots:
    void readsEachStackAtItsOwnResolution() {
        GridRequest request = requestFor(coarse_, 139, 2);
        const double mean = 1390 + 6 + (4000 + 5000) / 2.0;
        request.summary.threshold = mean + 2;
        const auto figure = [&](double Summary::*which) { return predicted(SummingForecaster(), request, 2, which); };
        QCOMPARE(figure(&Summary::mean).at(0, {2, 1}), mean);
        QCOMPARE(figure(&Summary::sd).at(0, {2, 1}), 2.0);
        VERIFY_NEAR(figure(&Summary::lower).at(0, {2, 1}), mean - 3.92, 1e-3);
        VERIFY_NEAR(figure(&Summary::upper).at(0, {2, 1}), mean + 3.92, 1e-3);
        VERIFY_NEAR(figure(&Summary::exceedance).at(0, {2, 1}), 0.158655, 1e-6);
        QVERIFY(std::isnan(figure(&Summary::mean).at(1, {2, 1})));
    }

    void givesTheSameNumbersHoweverTheWorkIsSplit() {
        SummingForecaster forecaster;
        forecaster.yesterdayShare = 0.5;
        forecaster.placeShare = 0.01;
        const GridRequest whole = requestFor(northUp(flatMetres, {0, 3e5}, 2000, 150, 130), 0, 70);
        const MemorySink all = predicted(forecaster, whole, 3);
        QVERIFY(predicted(forecaster, whole, 1).cells == all.cells);
        // That cell's centre is at 0.41°N, 45.334 km above the equator's plane.
        VERIFY_NEAR(all.at(64, {149, 129}), 649 + 5000 + 0.5 * 639 + 0.45334, 1e-3);

        const MemorySink part =
            predicted(forecaster, requestFor(northUp(flatMetres, {2e5, 1e5}, 2000, 50, 30), 60, 10));
        for (int index = 0; index < 10 * 30 * 50; ++index) {
            const int band = index / 1500;
            const Cell cell{index % 50, index / 50 % 30};
            QCOMPARE(part.at(band, cell), all.at(60 + band, {100 + cell.column, 100 + cell.row}));
        }
    }

    void aFittedEnsembleGivesTheSameNumbersHoweverTheWorkIsSplit() {
        std::vector<std::string> dates(70);
        std::generate(dates.begin(), dates.end(), [day = firstFixtureDay]() mutable { return isoDate(day++); });
        const auto stack = [&](const char* name, double scale) {
            return std::make_shared<FormulaStack>(
                name, northUp(degrees, {-87, 36}, 1, 6, 6), dates,
                [=](int band, Cell at) { return scale * (8 + (band + 3 * at.row + at.column) % 9); });
        };
        const auto over = [&](Cell corner, int side, int firstBand) {
            const Lattice lattice =
                northUp(degrees, {-86.5 + corner.column / 8.0, 35.5 - corner.row / 8.0}, 1 / 8.0, side, side);
            GridRequest request{{lattice, {}}, {}, {stack("cmaq", 1), stack("wind", 0.25)}, {}, {}};
            for (int band = firstBand; band < 70; ++band)
                request.days.push_back(firstFixtureDay + band);
            return request;
        };
        for (const Approximation approximation : {Approximation::exact, Approximation::vecchia}) {
            const SamplingOptions sampling{1, 1, 0, 16};
            const RecipePtr recipe = ensembleRecipe(
                {{}, Estimation::joint, {Scheme::random, 2, 0, 1, {}}, sampling, {"wind"}, approximation},
                {downscalerRecipe({{{}, {"cmaq"}, {}}, Transform::none, sampling, approximation}),
                 downscalerRecipe({{{}, {"wind"}, {}}, Transform::log, sampling, approximation})});
            const ModelPtr model = fitTo(recipe, plausibleReadings(60, 65, 1));
            const auto onOneThread = model->forecaster({}, Task(1));
            const auto onThree = model->forecaster({}, Task(3));
            for (double Summary::*figure : {&Summary::mean, &Summary::sd}) {
                const MemorySink all = predicted(*onThree, over({0, 0}, 40, 0), 3, figure);
                const MemorySink part = predicted(*onOneThread, over({7, 11}, 23, 59), 1, figure);
                for (int index = 0; index < 11 * 23 * 23; ++index) {
                    const int band = index / (23 * 23);
                    const Cell cell{index % 23, index / 23 % 23};
                    QVERIFY(part.at(band, cell) == all.at(59 + band, {7 + cell.column, 11 + cell.row}));
                }
            }
        }
    }

    void boundsItsRequestsAndReadsAnUndatedBandOnce() {
        const SummingForecaster forecaster;
        const GridRequest request = requestFor(northUp(flatMetres, {0, 3e5}, 1e4, 30, 30), 0, 140);
        predicted(forecaster, request);
        QCOMPARE(forecaster.oversizedRequests.load(), 0);
        QCOMPARE(dynamic_cast<const FormulaStack&>(*request.predictors[1]).reads.load(), 1);
    }

    void leavesMaskedCellsMissing() {
        GridRequest request = requestFor(coarse_, 0, 1);
        request.target.mask = Mask({degrees, {{{{0, 0}, {2.5, 0}, {0, 2.5}}}}}, coarse_);
        const MemorySink sink = predicted(SummingForecaster(), request);
        QCOMPARE(sink.at(0, {1, 2}), 8 + 2500.0);
        QCOMPARE(std::count_if(sink.cells.begin(), sink.cells.end(), [](float cell) { return cell > 0; }), 3);
    }

    void mapsTheDaysThatAreAskedForOrCovered() {
        const DayRange training{first_, first_ + 2};
        const std::vector<StackPtr> sources = dated({{"2004-01-02"}, {"2004-01-05", "2004-01-02"}, {""}});
        QCOMPARE(daysToMap({}, sources, training), (std::vector{first_ + 1, first_ + 4}));
        QCOMPARE(daysToMap({first_, first_ + 1}, sources, training), (std::vector{first_, first_ + 1}));
        QCOMPARE(daysToMap({first_ + 3}, sources, training), (std::vector{first_ + 3, first_ + 4}));
        QCOMPARE(daysToMap({}, dated({{""}}), training), (std::vector{first_, first_ + 1, first_ + 2}));
    }

    void refusesDaysAndGridsThatDoNotMeet() {
        const DayRange training{first_, first_ + 2};
        VERIFY_MENTIONS(errorOf([&] { daysToMap({}, dated({{"2005"}}), training); }), "training dates");
        VERIFY_MENTIONS(errorOf([&] { daysToMap(training, dated({{"2005"}}), training); }), "2005-01-01 to 2005-12-31");
        VERIFY_MENTIONS(errorOf([&] { daysToMap({first_ + 9}, {}, training); }), "both START and END");
        VERIFY_MENTIONS(errorOf([&] {
                            neededStacks({"GRID", "aod"}, dated({{""}}));
                        }),
                        "'aod', but GRIDS holds 'grid'");
    }
};

AEROFUSE_TEST(GridPredictionTest)
#include "grid_prediction_test.moc"
