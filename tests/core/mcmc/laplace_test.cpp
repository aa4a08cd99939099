#include "core/mcmc/laplace.h"
#include "suite.h"

using namespace aerofuse;

namespace {

/// One parameter, with its log likelihood, that one's derivative, and a fixed information.
SmoothPosterior scalarPosterior(double priorSd, const std::function<double(double)>& value,
                                const std::function<double(double)>& slope, double information) {
    return {Vector::Zero(1), Vector::Constant(1, priorSd), [=](const Vector& x) { return value(x[0]); },
            [=](const Vector& x) {
                return Evaluation{
                    value(x[0]), [=] {
                        return Derivatives{Vector::Constant(1, slope(x[0])), Matrix::Constant(1, 1, information)};
                    }};
            }};
}

/// A reading of 5 with a precision of 4, and a standard normal prior: the posterior has mean 4 and variance 1/5.
SmoothPosterior normalPosterior() {
    return scalarPosterior(
        1, [](double x) { return -2 * square(x - 5); }, [](double x) { return -4 * (x - 5); }, 4);
}

Laplace checkedLaplace(const SmoothPosterior& posterior, int mostSteps = 60) {
    Laplace laplace = approximateByLaplace(posterior, Vector::Zero(1), mostSteps, Task(1));
    checkImportanceWeights(posterior, 400, Random(1), laplace, Task(1));
    return laplace;
}

} // namespace

class LaplaceTest : public QObject {
    Q_OBJECT

private slots:
    void isExactForANormalPosterior() {
        const Laplace laplace = checkedLaplace(normalPosterior());
        VERIFY_NEAR(laplace.mode[0], 4, 1e-9);
        VERIFY_NEAR(square(laplace.root(0, 0)), 0.2, 1e-12);
        VERIFY_NEAR(laplace.checks.importanceEss, 400, 1e-6);
        QVERIFY(laplace.checks.passed());
    }

    void crossesRidgesWhoseCurvatureTheInformationMisses() {
        // Each parameter has a reading of 0.3 and a standard normal prior. Every second one states no information.
        const Vector precision = Vector::LinSpaced(12, 5, 30);
        Vector stated = precision;
        stated(Eigen::seq(0, Eigen::last, 2)).setZero();
        int evaluations = 0;
        const auto evaluate = [&](const Vector& x) {
            ++evaluations;
            const Vector gap = 0.3 - x.array();
            Derivatives slope{precision.cwiseProduct(gap), stated.asDiagonal()};
            return Evaluation{-0.5 * slope.gradient.dot(gap), [slope] { return slope; }};
        };
        const Laplace laplace =
            approximateByLaplace({Vector::Zero(12), Vector::Ones(12), {}, evaluate}, Vector::Zero(12), 60, Task(1));
        for (int i = 0; i < 12; ++i)
            VERIFY_NEAR(laplace.mode[i], 0.3 * precision[i] / (precision[i] + 1), 0.35 / std::sqrt(precision[i] + 1));
        QVERIFY(laplace.checks.distance < 0.35 && evaluations < 20);
    }

    void aSearchThatIsStoppedEarlyFails() {
        const Laplace laplace = checkedLaplace(normalPosterior(), 1);
        VERIFY_NEAR(laplace.checks.distance, (4 - laplace.mode[0]) * std::sqrt(5), 1e-9);
        QVERIFY(!laplace.checks.passed());
    }

    void aFailedLineSearchIsNoConvergence() {
        // The gradient points uphill, but the density cannot be computed anywhere else.
        const auto value = [](double x) { return x == 0 ? 0 : missing; };
        const Laplace laplace = approximateByLaplace(scalarPosterior(
                                                         1, value, [](double) { return 3.0; }, 0),
                                                     Vector::Zero(1), 60, Task(1));
        QCOMPARE(laplace.checks.distance, 3.0);
        QVERIFY(!laplace.checks.passed());
    }

    void aSingularObjectiveFails() {
        const auto flat = [](double) { return 0.0; };
        const Laplace laplace = checkedLaplace(scalarPosterior(infinity, flat, flat, 0));
        QVERIFY(!laplace.checks.positiveDefinite && !laplace.checks.passed());
        QVERIFY(laplace.root.allFinite());
    }

    void weightsShowAPosteriorThatIsNarrowerThanStated() {
        // With a true precision p times the stated one, the effective share is √(2p − 1) / p, here 0.28.
        const Laplace laplace = checkedLaplace(scalarPosterior(
            1, [](double x) { return -12 * square(x); }, [](double x) { return -24 * x; }, 0));
        VERIFY_NEAR(laplace.checks.importanceEss / 400, 0.28, 0.05);
    }

    void drawsShowAStationaryPointThatIsNotTheMode() {
        const Laplace laplace = checkedLaplace(scalarPosterior(
            1, [](double x) { return 3 * std::tanh(square(x)); }, [](double) { return 0.0; }, 0));
        QCOMPARE(laplace.checks.distance, 0.0);
        QVERIFY(!laplace.checks.passed());
    }
};

AEROFUSE_TEST(LaplaceTest)
#include "laplace_test.moc"
