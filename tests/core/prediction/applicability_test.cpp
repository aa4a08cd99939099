#include "core/families/spacetime/spacetime.h"
#include "core/prediction/applicability.h"
#include "grid_fixtures.h"
#include "model_fixtures.h"
#include "suite.h"

using namespace aerofuse;
using namespace aerofuse::test;

class ApplicabilityTest : public QObject {
    Q_OBJECT

    struct Band final : StackSink {
        void write(int /*band*/, const Window& tile, const float* given) override {
            values.assign(given, given + tile.size());
        }
        std::vector<float> values;
    };

private slots:
    void cellsFarFromTheMonitorsOrOutsideTheirRangeAreNotApplicable() {
        // Five monitors a degree apart on the equator, at the centres of the first five of twelve cells.
        Table rows = plausibleReadings(5, 4, 1);
        for (int site = 0; site < 5; ++site)
            rows.sites[site].position = {site + 0.5, 0};
        for (int row = 0; row < rows.rowCount(); ++row)
            rows.columns[2].numbers[row] = 10 * rows.site[row];
        const ModelPtr model = fitTo(krigingRecipe({{{}, {}, {"wind"}}}), rows);
        const Lattice lattice = northUp(degrees, {-0.2, 0.5}, 1, 13, 1);
        // The range is 0 to 40, and a tenth of it is allowed beyond either end.
        const std::vector<double> wind{0, 43, 45, -5, 40, 20, 20, 20, 20, 20, 20, 20, missing};
        const StackPtr stack = std::make_shared<FormulaStack>(
            "wind", lattice, std::vector<std::string>{""}, [&](int /*band*/, Cell cell) { return wind[cell.column]; });
        Band band;
        const Applicability cells =
            assessApplicability(*model, {lattice, {}}, {firstFixtureDay}, {stack}, &band, Task(1));
        QVERIFY(std::isnan(band.values.back())); // The thirteenth cell is not mapped, and counts for nothing.
        band.values.pop_back();
        QCOMPARE(band.values, std::vector<float>({1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0}));
        VERIFY_NEAR(cells.reachKm, 111.3, 0.1);
        VERIFY_NEAR(cells.distancesKm.back(), 6.8 * 111.3, 1);
        const QString sentence = QString::fromStdString(cells.sentence());
        VERIFY_MENTIONS(sentence, "do not represent the map. The validation speaks for only 33%");
        VERIFY_MENTIONS(sentence, "17% have a value of 'wind'");
    }
};

AEROFUSE_TEST(ApplicabilityTest)
#include "applicability_test.moc"
