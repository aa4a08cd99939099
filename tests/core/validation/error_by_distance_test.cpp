#include "core/validation/error_by_distance.h"
#include "suite.h"

using namespace aerofuse;

class ErrorByDistanceTest : public QObject {
    Q_OBJECT

    /// Eight sites at each distance, each with one row of that error.
    static ErrorByDistance curveOf(const std::vector<std::pair<double, double>>& distancesAndErrors) {
        Validation validation{{}, {}, {}, {{}}};
        for (const auto& [distance, error] : distancesAndErrors) {
            for (int i = 0; i < 8; ++i) {
                const int site = sizeOf(validation.heldOutKm);
                validation.heldOutKm.push_back(distance);
                validation.rows.site.push_back(site);
                validation.models[0].predictions.push_back({site, 0, 0, {error}});
            }
        }
        ErrorByDistance errors;
        errors.add(validation);
        return errors;
    }

private slots:
    void interpolatesSquaresAndIsLevelBeyondItsEnds() {
        const ErrorByDistance errors = curveOf({{10, 1}, {110, 3}});
        VERIFY_NEAR(errors.rmseAt({60}), std::sqrt(5), 1e-12);
        VERIFY_NEAR(errors.rmseAt({0, 500, 500, 500}), std::sqrt(7), 1e-12);
    }

    void neverFallsWithDistance() {
        VERIFY_NEAR(curveOf({{10, 1}, {20, 4}, {30, 2}}).rmseAt({25}), std::sqrt(10), 1e-12);
    }
};

AEROFUSE_TEST(ErrorByDistanceTest)
#include "error_by_distance_test.moc"
