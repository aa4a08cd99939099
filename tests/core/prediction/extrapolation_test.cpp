#include "core/families/vna/vna.h"
#include "core/prediction/extrapolation.h"
#include "core/prediction/row_prediction.h"
#include "model_fixtures.h"
#include "recording_feedback.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class ExtrapolationTest : public QObject {
    Q_OBJECT

    /// The warnings for 100 places on 10 days, whose `cmaq` ran from 10 to 20 in training and is now changed.
    static QString warningsWith(const std::function<double(double cmaq, int place, int day)>& change) {
        Table rows = plausibleReadings(100, 10, 1);
        Column cmaq = rows.column("cmaq");
        for (int row = 0; row < rows.rowCount(); ++row)
            cmaq.numbers[row] = 10 + row % 11;
        rows.setColumn(cmaq);
        VnaOptions options;
        options.terms.sources = {"cmaq"};
        options.method = VnaMethod::avna;
        ExtrapolationWatch watch(*fitTo(vnaRecipe(options), rows));
        for (int row = 0; row < rows.rowCount(); ++row)
            cmaq.numbers[row] = change(cmaq.numbers[row], rows.site[row], rows.day[row] - firstFixtureDay);
        rows.setColumn(cmaq);
        const auto readTwice = [](const ForecastRequest& request) {
            std::vector<double> values(request.places.size());
            for (int k = 0; k < 2 * sizeOf(request.days); ++k)
                request.predictors.read("cmaq", request.days[k / 2], values.data());
        };
        requestRows(
            rows, [&](const ForecastRequest& request, const RowsOfDays&) { watch.watch(request, readTwice); }, Task(1));
        RecordingFeedback said;
        watch.warn(Task(said));
        return said.warnings;
    }

private slots:
    void ordinaryExtremesPassInSilence() {
        QCOMPARE(warningsWith([](double cmaq, int, int) { return 2 * cmaq; }), "");
        QCOMPARE(warningsWith([](double cmaq, int place, int) { return place == 0 ? 300 : cmaq; }), "");
        QCOMPARE(warningsWith([](double cmaq, int place, int) { return place < 60 ? 0 : cmaq; }), "");
    }

    void theWarningSaysWhatHowMuchAndWhen() {
        QCOMPARE(
            warningsWith([](double cmaq, int place, int day) { return place < 30 && day / 2 == 1 ? 50 : cmaq; }),
            "The predictor 'cmaq' runs from 10 to 50, against 10 to 20 in training. It is far outside that range at "
            "30% of the places on 2004-06-03 to 2004-06-04. No monitor supports those predictions. Check its unit, "
            "and look at those places.\n");
        VERIFY_MENTIONS(warningsWith([](double cmaq, int place, int day) { return place + day == 0 ? -9999 : cmaq; }),
                        "at 1% of the places on 2004-06-01.");
    }

    void aWrongUnitIsCaughtEitherWay() {
        for (const double factor : {1000.0, 0.001})
            VERIFY_MENTIONS(warningsWith([&](double cmaq, int, int) { return factor * cmaq; }),
                            "at 100% of the places on 2004-06-01 to 2004-06-10");
    }
};

AEROFUSE_TEST(ExtrapolationTest)
#include "extrapolation_test.moc"
