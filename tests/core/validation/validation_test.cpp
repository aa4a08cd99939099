#include "core/base/errors.h"
#include "core/data/cleaning.h"
#include "core/stats/descriptive.h"
#include "core/validation/scores.h"
#include "reading_rows.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

namespace {

/// Predicts the mean of its training readings with an SD of 2, wherever its sources have a value.
class MeanModel final : public Model, public Recipe, public Forecaster, public std::enable_shared_from_this<MeanModel> {
public:
    MeanModel(Terms terms, TablePtr rows) : terms_(std::move(terms)), rows_(std::move(rows)) {}

    std::string kind() const override { return "mean"; }
    const Terms& terms() const override { return terms_; }
    ModelPtr fit(const TablePtr& rows, FitPurpose /*purpose*/, const Task& task) const override {
        if (rows->rowCount() < 2)
            throw InputError("One row is too few.");
        task.info("Fitting.");
        task.advance(1);
        return std::make_shared<MeanModel>(terms_, rows);
    }

    RecipePtr recipe() const override { return shared_from_this(); }
    const TablePtr& training() const override { return rows_; }
    const Posterior& posterior() const override { return posterior_; }
    std::unique_ptr<Forecaster> forecaster(const ForecastOptions& /*options*/, const Task& /*task*/) const override {
        return std::make_unique<MeanModel>(terms_, rows_);
    }
    std::unique_ptr<Forecaster> conditionedOn(const Table& /*rows*/, const Task& /*task*/) const override {
        throw std::logic_error("A reported score must come from a full refit.");
    }
    void storeOwn(Tree& /*tree*/) const override {}

    Forecast forecast(const ForecastRequest& request) const override {
        Forecast result(request, 1);
        std::vector<double> source(request.places.size());
        for (int day = 0; day < sizeOf(request.days); ++day) {
            for (const std::string& name : terms_.sources)
                request.predictors.read(name, request.days[day], source.data());
            for (int place = 0; place < sizeOf(source); ++place)
                *result.components(day, place) = {std::isnan(source[place]) ? 0.0 : 1.0, meanOf(rows_->value), 2};
        }
        return result;
    }

private:
    Terms terms_;
    TablePtr rows_;
    Posterior posterior_;
};

} // namespace

class ValidationTest : public QObject {
    Q_OBJECT

    const Site a_{"A", {0, 0}};
    const Site b_{"B", {1, 0}};
    const Site c_{"C", {2, 0}};
    const FoldOptions oneSiteOut_{Scheme::site, 0, 0, 1, {}};

    /// Day −1 is in 1969. Without A the mean is 8, without B 6, and without C 4.
    Table readings() const {
        return cleanTable(tableOfReadings({{a_, -1, 1}, {b_, 0, 5}, {c_, 0, 8}, {a_, 1, 3}, {b_, 1, 7}, {c_, 1, 12}},
                                          {columnOfNumbers("aod", {1, 1, missing, missing, 1, missing}),
                                           columnOfTexts("kind", {"x", "y", "y", "x", "y", ""})}),
                          {}, Task());
    }

    static ModelPtr meanModel(Table rows, const char* name = "mean", std::vector<std::string> sources = {}) {
        return std::make_shared<MeanModel>(Terms{name, std::move(sources), {}},
                                           std::make_shared<Table>(std::move(rows)));
    }

    static std::vector<double> predictedMeans(const ValidatedModel& model) {
        std::vector<double> means;
        means.reserve(model.predictions.size());
        for (const HeldOutPrediction& each : model.predictions)
            means.push_back(each.summary.mean);
        return means;
    }

private slots:
    void eachRowIsPredictedWithoutItsFold() {
        for (const int threads : {1, 3}) {
            RecordingFeedback feedback;
            const Validation result = crossValidate({meanModel(readings())}, oneSiteOut_, {}, Task(feedback, threads));
            QCOMPARE(predictedMeans(result.models[0]), (std::vector<double>{8, 6, 4, 8, 6, 4}));
            QCOMPARE(feedback.infos, QString("Refitting 1 model in each of 3 folds (SCHEME=site).\n"));
            QCOMPARE(feedback.warnings, QString());
            QCOMPARE(feedback.done, 1.0);
        }
    }

    void scoresByHand() {
        RecordingFeedback feedback;
        const Task task(feedback);
        const Validation result = crossValidate({meanModel(readings()), meanModel(readings(), "gappy", {"aod"})},
                                                oneSiteOut_, {0.95, "kind"}, task);
        std::map<std::string, Scores> scores;
        for (const ScoreRow& row : scoreValidation(result, task))
            scores[row.model + ' ' + row.by + ' ' + row.group] = row.scores;

        // The errors are 7, 1, −4, 5, −1 and −8. The readings' squares about their mean sum to 76.
        const Scores overall = scores.at("mean overall all");
        QCOMPARE(overall.n, 6);
        QCOMPARE(overall.rmse, std::sqrt(156.0 / 6));
        QCOMPARE(overall.mae, 26.0 / 6);
        QCOMPARE(overall.medianAe, 4.5);
        QCOMPARE(overall.bias, 0.0);
        QCOMPARE(overall.r2, 1 - 156.0 / 76);
        QCOMPARE(overall.coverage, 2.0 / 6);
        QCOMPARE(overall.meanSd, 2.0);

        QCOMPARE(scores.at("mean common all").n, 3);
        QCOMPARE(scores.at("mean common all").rmse, std::sqrt(51.0 / 3));
        QCOMPARE(scores.at("gappy overall all").bias, 7.0 / 3);
        VERIFY_MENTIONS(feedback.infos, "'gappy' cannot predict 3 of 6 held-out rows");
        VERIFY_MENTIONS(feedback.infos, "'mean' on the 3 held-out rows that every model predicts: RMSE 4.123");

        // A has two years, with errors 7 and 5; B's mean is off by 0, and C's by −6.
        const Scores annual = scores.at("mean annual all");
        QCOMPARE(annual.n, 4);
        QCOMPARE(annual.rmse, std::sqrt(110.0 / 4));
        QVERIFY(std::isnan(annual.coverage) && std::isnan(annual.meanSd) && std::isnan(annual.crps));

        // σ (z (2Φ(z) − 1) + 2φ(z) − 1/√π) at z = 0.5.
        VERIFY_NEAR(scores.at("mean site B").crps, 2 * (0.5 * 0.382924923 + 2 * 0.352065327 - 0.564189584), 1e-7);
        QCOMPARE(scores.at("mean day 1970-01-01").bias, -1.5);
        QVERIFY(std::isnan(scores.at("mean day 1969-12-31").r2));
        QCOMPARE(scores.at("mean group x").bias, 6.0);
        QCOMPARE(scores.at("mean group ").bias, -8.0);
    }

    void modelsOfDifferentTablesShareFolds() {
        Table later = readings().select({2, 3, 4, 5});
        later.value[0] = 9;
        RecordingFeedback feedback;
        const Validation result =
            crossValidate({meanModel(readings()), meanModel(later)}, oneSiteOut_, {}, Task(feedback));
        QCOMPARE(result.models[1].label, std::string("mean (2)"));
        QCOMPARE(predictedMeans(result.models[1]), (std::vector<double>{5, 28.0 / 3, 8, 5}));
        for (const HeldOutPrediction& each : result.models[1].predictions) {
            QCOMPARE(each.fold, result.models[0].predictions[each.row].fold);
            QCOMPARE(each.observed, later.value[each.row - 2]);
        }
        VERIFY_MENTIONS(feedback.warnings, "'mean (2)' has other readings than an earlier model on 1 site-day.");
    }

    void givenFoldsThatSeparateTwinsWarn() {
        Table table = readings();
        table.sites[2].position = b_.position;
        RecordingFeedback feedback;
        const Validation result =
            crossValidate({meanModel(table)}, {Scheme::site, 0, 0, 1, "kind"}, {}, Task(feedback));
        QCOMPARE(result.foldLabels, (std::vector<std::string>{"x", "y"}));
        QCOMPARE(predictedMeans(result.models[0]), (std::vector<double>{8, 16.0 / 3, 16.0 / 3, 8, 16.0 / 3}));
        VERIFY_MENTIONS(feedback.infos, "empty in 1 row");
        VERIFY_MENTIONS(feedback.warnings, "share a place and day (1 case)");
    }

    void aTestTableScoresTheStoredFit() {
        RecordingFeedback feedback;
        const Table test = tableOfReadings({{{"renamed", b_.position}, 0, 5}, {b_, 7, 8}});
        const Validation result = validateOn({meanModel(readings())}, test, {0.5, {}}, Task(feedback));
        QCOMPARE(predictedMeans(result.models[0]), (std::vector<double>{6, 6}));
        QCOMPARE(scoresOf(result.models[0].predictions).coverage, 0.5); // The interval is 6 ± 1.35.
        VERIFY_MENTIONS(feedback.warnings, "place and day of 1 test row");
        VERIFY_MENTIONS(errorOf([&] { validateOn({meanModel(readings(), "m", {"aod"})}, test, {}, Task()); }),
                        "no field 'aod'");
    }

    void failuresNameTheirCause() {
        const auto failure = [](const ModelPtr& model, const FoldOptions& folds, const char* group = "") {
            return errorOf([&] { crossValidate({model}, folds, {0.95, group}, Task(2)); });
        };
        VERIFY_MENTIONS(failure(meanModel(readings()), {Scheme::buffer, 0, 1e6, 1, {}}), "a smaller BUFFER");
        VERIFY_MENTIONS(failure(meanModel(readings().select({0, 1})), oneSiteOut_), "One row is too few");
        VERIFY_MENTIONS(failure(meanModel(readings(), "m", {"absent"}), oneSiteOut_), "can predict none");
        VERIFY_MENTIONS(failure(meanModel(readings()), oneSiteOut_, "region"), "no field 'region'");
    }

    void numericGroupsComeInOrderOfSize() {
        Table rows = readings();
        rows.setColumn({"height", {}, true, {10, 9, 100, 10, 9, 100}, {}});
        QStringList groups;
        for (const ScoreRow& row :
             scoreValidation(crossValidate({meanModel(rows)}, oneSiteOut_, {0.95, "height"}, Task()), Task())) {
            if (row.by == "group")
                groups.append(QString::fromStdString(row.group));
        }
        QCOMPARE(groups, (QStringList{"9", "10", "100"}));
    }
};

AEROFUSE_TEST(ValidationTest)
#include "validation_test.moc"
