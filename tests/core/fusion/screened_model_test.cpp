#include "core/fusion/fusion.h"
#include "core/fusion/model_storage.h"
#include "core/validation/scores.h"
#include "field_fixtures.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class ScreenedModelTest : public QObject {
    Q_OBJECT

    static constexpr int faultyRow = 25; ///< The sixth day of site s1.
    const Terms terms_{{}, {"cmaq"}, {}};

    static Table withFault() {
        Table rows = plumeReadings(12, 20, 1);
        rows.value[faultyRow] = 9999;
        return rows;
    }

    Fusion fused(const std::string& method, std::optional<OnFlags> onFlags, RecordingFeedback& said) const {
        const FusionOptions options{method, {}, {1, 1, 20, 20}, {{Scheme::site, 3, 0, 1, {}}}, onFlags};
        return fitAndValidate({std::make_shared<Table>(withFault()), terms_, {}}, options, Task(said, 2));
    }

private slots:
    void aFaultIsLeftOutOfTheFitAndOfItsVerdictButStaysInTheFile() {
        RecordingFeedback said;
        const Fusion fusion = fused("spacetime", {}, said);
        VERIFY_MENTIONS(said.warnings, "left out 1 reading");
        VERIFY_MENTIONS(said.warnings, "s1");
        VERIFY_MENTIONS(said.warnings, "2004-06-06");
        VERIFY_MENTIONS(said.infos, "without the 1 reading that screening left out");
        QCOMPARE(scoresOf(fusion.validation->models[0].predictions).n, 239);

        const Table rows = withFault();
        const ModelPtr byHand =
            fitTo(fusion.unscreened->recipe(), rowsWhere(rows, [](int row) { return row != faultyRow; }));
        const ModelPtr loaded = loadModel(storeModel(*fusion.model));
        QCOMPARE(loaded->training()->rowCount(), 240);
        QVERIFY(predictedNumbers(*loaded, rows) == predictedNumbers(*byHand, rows));
    }

    void crossValidationScreensEachFoldAndScoresEveryRow() {
        RecordingFeedback said;
        const ModelPtr model = loadModel(storeModel(*fused("auto", {}, said).model));
        std::vector<HeldOutPrediction> predictions =
            crossValidate({model}, {Scheme::site, 3, 0, 1, {}}, {}, Task(2)).models[0].predictions;
        QCOMPARE(sizeOf(predictions), 240);
        const auto isFault = [](const HeldOutPrediction& each) { return each.observed == 9999; };
        predictions.erase(std::remove_if(predictions.begin(), predictions.end(), isFault), predictions.end());
        QCOMPARE(sizeOf(predictions), 239);
        // Knowing no monitor at all leaves an error of √11.
        VERIFY_BETWEEN(scoresOf(predictions).rmse, 1, std::sqrt(11));
    }

    void thePapersMethodsOnlyWarnUnlessToldOtherwise() {
        RecordingFeedback warned;
        QCOMPARE(fused("downscaler", {}, warned).model->fittedRows()->rowCount(), 240);
        VERIFY_MENTIONS(warned.warnings, "flagged 1 reading");
        QCOMPARE(fused("downscaler", OnFlags::exclude, warned).model->fittedRows()->rowCount(), 239);
        RecordingFeedback silent;
        QCOMPARE(fused("kriging", OnFlags::ignore, silent).model->fittedRows()->rowCount(), 240);
        QVERIFY(!silent.warnings.contains("Screening"));
    }
};

AEROFUSE_TEST(ScreenedModelTest)
#include "screened_model_test.moc"
