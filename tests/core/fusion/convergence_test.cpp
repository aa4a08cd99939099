#include "core/families/spacetime/spacetime.h"
#include "core/fusion/accuracy.h"
#include "core/fusion/model_storage.h"
#include "core/model/convergence.h"
#include "field_fixtures.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class ConvergenceTest : public QObject {
    Q_OBJECT

private slots:
    void aModeIsJudgedByItsOwnChecksAndNotByRhat() {
        const ModelPtr model =
            loadModel(storeModel(*fitTo(spaceTimeRecipe({{{}, {"cmaq"}, {}}}), plumeReadings(12, 20, 1))));
        RecordingFeedback said;
        const Convergence convergence = reportConvergence(*model, describeModel(*model, 0.95, Task(1)), Task(said));
        QVERIFY(convergence.converged && convergence.maxRhat < 1.1);
        VERIFY_MENTIONS(said.infos, "reached the mode");
        VERIFY_MENTIONS(said.infos, "20 draws of the normal approximation");
        QVERIFY(!said.infos.contains("R-hat") && !said.infos.contains("chains"));
    }

    void aFailedSearchIsStoredAndWarnedOf_data() {
        QTest::addColumn<bool>("singular");
        QTest::newRow("stopped early") << false;
        QTest::newRow("singular") << true;
    }
    void aFailedSearchIsStoredAndWarnedOf() {
        QFETCH(bool, singular);
        Table rows = plumeReadings(12, 20, 1);
        SpaceTimeOptions options{{{}, {"cmaq"}, {}}, Transform::none};
        options.mostSteps = singular ? options.mostSteps : 1;
        // Readings that are a line in the source have a likelihood that grows without bound as the variances vanish.
        for (int row = 0; row < rows.rowCount() && singular; ++row)
            rows.value[row] = 1 + 2 * rows.numbers("cmaq")[row];
        const ModelPtr model = fitTo(spaceTimeRecipe(options), rows);
        RecordingFeedback said;
        QVERIFY(!reportConvergence(*loadModel(storeModel(*model)), {}, Task(said)).converged);
        VERIFY_MENTIONS(said.warnings, "'spacetime' has not converged");

        RecordingFeedback inFolds;
        QCOMPARE(crossValidate({model}, {Scheme::site, 3, 0, 1, {}}, {}, Task(inFolds)).unconvergedFits, 3);
        VERIFY_MENTIONS(inFolds.warnings, "did not converge in 3 of 3 folds");
        ValidationPlan plan;
        plan.folds.count = 2;
        plan.learning = FoldForecasts::Learning::refit;
        const TrainingData data(model->training());
        const auto alone = [&](int /*fold*/) { return std::vector<FoldForecasts::Member>{{model}}; };
        QCOMPARE(plan.foldsOf(data, options.terms, data.kept)
                     .validationOf("model", alone, 0.95, Task(inFolds))
                     .unconvergedFits,
                 2);
        VERIFY_MENTIONS(inFolds.warnings, "did not converge in 2 of 2 folds");
    }
};

AEROFUSE_TEST(ConvergenceTest)
#include "convergence_test.moc"
