#include "core/stats/random.h"
#include "fit_fixture.h"
#include "raster_fixture.h"
#include "suite.h"

#include <QDate>

#include <qgscoordinatetransform.h>
#include <qgscoordinatetransformcontext.h>

#include <algorithm>

using aerofuse::Random;
using namespace aerofuse::test;

namespace {

/// How a user might write the same study down.
struct Spelling {
    bool shuffled = false;
    bool renamed = false;
    double readingUnit = 1; ///< Also that of the source `model`.
    double aodUnit = 1;
    bool fahrenheit = false;
    QString crs = "EPSG:4326";
};

/// Monitors on the lattice of 8 × 8 cells between 10 and 14°E and 49 and 53°N. Some skip days, and several share a
/// longitude, so that rounding could reorder them.
class MonitoredRegion {
public:
    static constexpr int side = 8;

    MonitoredRegion(int sites, int days, int seed) : days_(days) {
        Random random(seed);
        for (int day = 0; day < days; ++day) {
            std::vector<double>& band = aod_.emplace_back();
            for (int cell = 0; cell < side * side; ++cell) {
                const double value = 0.4 + 0.1 * std::sin(day + 0.7 * (cell % side)) + 0.04 * random.normal();
                band.push_back(random.index(4) == 0 ? NAN : value);
            }
        }
        for (int site = 0; site < sites; ++site) {
            const QgsPointXY point(10.05 + 0.3 * random.index(13), random.uniform(49.1, 52.9));
            const int cell = side * static_cast<int>(2 * (53 - point.y())) + static_cast<int>(2 * (point.x() - 10));
            for (int day = 0; day < days; ++day) {
                const double model = 12 + 4 * std::sin(day + point.y()) + random.normal();
                const double celsius = 15 + 5 * random.normal();
                const double aod = aod_[day][cell];
                const double value = 0.7 * model + 15 * (std::isnan(aod) ? 0.4 : aod) + 0.1 * celsius +
                                     2 * std::cos(2 * day + point.x()) + random.normal();
                if (random.index(8) > 0)
                    readings_.push_back({site, day, point, value, model, aod, celsius});
            }
        }
    }

    QByteArray table(const Spelling& spelling) const {
        const QgsCoordinateTransform transform(QgsCoordinateReferenceSystem("EPSG:4326"),
                                               QgsCoordinateReferenceSystem(spelling.crs),
                                               QgsCoordinateTransformContext());
        std::vector<QString> lines;
        for (const Reading& each : readings_) {
            const QgsPointXY point = transform.transform(each.point);
            QStringList cells{spelling.renamed ? QString("Zürich %1").arg((37 * each.site + 5) % 101)
                                               : QString("s%1").arg(each.site),
                              dateOf(each.day), QString::number(lines.size())};
            for (const double number :
                 {point.x(), point.y(), each.value * spelling.readingUnit, each.model * spelling.readingUnit,
                  each.aod * spelling.aodUnit, spelling.fahrenheit ? 32 + 1.8 * each.celsius : each.celsius})
                cells.append(std::isnan(number) ? "" : QString::number(number, 'g', 17));
            lines.push_back(cells.join(',') + '\n');
        }
        if (spelling.shuffled)
            Random(1).shuffle(lines);
        QString all = "site,date,line,x,y,value,model,aod,heat\n";
        for (const QString& line : lines)
            all += line;
        return all.toUtf8();
    }

    RasterFixture aodStack(const Spelling& spelling) const {
        RasterFixture stack{aod_, {}, side, {10, 0.5, 0, 53, 0, -0.5}, "EPSG:4326", GDT_Float64, {}, {}};
        for (int day = 0; day < days_; ++day) {
            stack.descriptions.append(dateOf(day));
            for (double& value : stack.bands[day])
                value *= spelling.aodUnit;
        }
        return stack;
    }

private:
    struct Reading {
        int site;
        int day;
        QgsPointXY point;
        double value;
        double model;
        double aod;
        double celsius;
    };
    static QString dateOf(int day) { return QDate(2020, 1, 1).addDays(day).toString(Qt::ISODate); }

    int days_;
    std::vector<std::vector<double>> aod_;
    std::vector<Reading> readings_;
};

struct FitStep {
    QString id;
    QVariantMap parameters;
};
/// Where there are several, the last combines the others.
using FitSteps = std::vector<FitStep>;

/// By line of the table: the mean, SD and interval, in the first spelling's unit.
using PredictedLines = std::map<int, std::array<double, 4>>;

/// In predictive SDs. Infinite unless both predict the same lines.
double largestDifference(const PredictedLines& first, const PredictedLines& second) {
    double largest = first.size() == second.size() ? 0 : INFINITY;
    for (const auto& [line, figures] : first) {
        for (std::size_t i = 0; i < figures.size(); ++i) {
            const double difference = second.count(line) > 0 ? std::abs(second.at(line)[i] - figures[i]) : NAN;
            largest = std::isnan(difference) ? INFINITY : std::max(largest, difference / figures[1]);
        }
    }
    return largest;
}

} // namespace

Q_DECLARE_METATYPE(FitSteps)

/// With one seed, even the Monte Carlo error is the same in every spelling. So a spelling may change what rounding
/// does, and no more.
class InvarianceTest : public QObject {
    Q_OBJECT

    /// In predictive SDs. Laplace's method divides rounding errors of about 10⁻¹² by a step of 10⁻⁶.
    static constexpr double rounding = 1e-5;
    /// The fit is the same, but the places to predict reach BLAS in another order.
    static constexpr double lastDigits = 1e-12;

    const Spelling shuffled_{true};
    const Spelling renamed_{false, true};
    const Spelling inOtherUnits_{false, false, 1e-9, 1000, true};
    const Spelling projected_{false, false, 1, 1, false, "EPSG:3035"};
    Workspace work_;

    static Outcome succeeded(Outcome outcome) {
        if (!outcome.ok)
            qWarning("%s", qPrintable(outcome.error));
        return outcome;
    }

    QVariantMap input(const MonitoredRegion& region, const Spelling& spelling) const {
        return {{"INPUT", writeText(work_.path("table.csv"), region.table(spelling))},
                {"X_FIELD", "x"},
                {"Y_FIELD", "y"},
                {"INPUT_CRS", spelling.crs}};
    }

    bool fit(const FitSteps& steps, const MonitoredRegion& region, const Spelling& spelling, int seed) const {
        QStringList members;
        for (const FitStep& step : steps) {
            QVariantMap parameters = input(region, spelling);
            parameters.insert({{"SEED", seed},
                               {"CHAINS", 1},
                               {"WARMUP", 70},
                               {"DRAWS", 30},
                               {"THREADS", 1},
                               {"MODELS", members},
                               {"GRIDS", QStringList{region.aodStack(spelling).write(work_.path("aod.tif"))}}});
            parameters.insert(step.parameters);
            const QString name = &step == &steps.back() ? "model" : QString("member%1").arg(members.size());
            if (!succeeded(work_.fit(step.id, name, parameters)).ok)
                return false;
            members.append(work_.path(name + ".nc"));
        }
        return true;
    }

    /// At the monitors and at other places.
    PredictedLines predicted(const FitSteps& steps, int sites, int days, const Spelling& spelling, int seed = 1) const {
        PredictedLines lines;
        if (!fit(steps, {sites, days, 1}, spelling, seed))
            return lines;
        QVariantMap parameters = input({sites + 5, days, 1}, spelling);
        parameters.insert({{"MODEL", work_.path("model.nc")}, {"THREADS", 1}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
        for (const QVariantMap& row : succeeded(runAlgorithm("predictpoints", parameters)).rows("OUTPUT")) {
            const auto figure = [&](const char* name) { return row[name].toDouble() / spelling.readingUnit; };
            if (row["mean"].isValid())
                lines[row["line"].toInt()] = {figure("mean"), figure("sd"), figure("lower"), figure("upper")};
        }
        return lines;
    }

    /// Each row's fold, in the order of the readings, which are all different.
    QStringList folds(const Spelling& spelling, QVariantMap parameters, int seed = 1) const {
        if (!fit({{"fitkriging", {}}}, {12, 5, 2}, spelling, 1))
            return {};
        parameters.insert({{"FOLDS", 4}, {"SEED", seed}, {"THREADS", 1}, {"IN_SAMPLE", false}});
        QMap<double, QString> byReading;
        for (const QVariantMap& row : succeeded(work_.validate({"model"}, parameters)).rows("OUTPUT"))
            byReading[row["value"].toDouble()] = row["fold"].toString();
        return byReading.values();
    }

private slots:
    void initTestCase() { startQgis(); }

    void predictionsIgnoreTheSpelling_data() {
        QTest::addColumn<FitSteps>("steps");
        QTest::addColumn<int>("sites");
        QTest::addColumn<int>("days");
        const auto with = [](const char* id, const char* sources, QVariantMap more = {}) {
            more.insert({{"SOURCE_FIELDS", sources}, {"COVARIATE_FIELDS", "heat"}});
            return FitStep{id, more};
        };
        const QVariantMap vecchia{{"APPROXIMATION", "vecchia"}};
        const FitStep ofModel = with("fitdownscaler", "model");
        const FitStep ofAod = with("fitdownscaler", "aod", {{"TRANSFORM", "log"}});
        QTest::newRow("downscaler") << FitSteps{ofAod} << 10 << 8;
        QTest::newRow("sparse downscaler") << FitSteps{with("fitdownscaler", "model", vecchia)} << 14 << 5;
        QTest::newRow("svc") << FitSteps{with("fitsvc", "aod", {{"WARMUP", 30}})} << 8 << 4;
        QTest::newRow("svc of a logarithm")
            << FitSteps{with("fitsvc", "aod", {{"WARMUP", 30}, {"SOURCE_TRANSFORM", "log"}})} << 8 << 4;
        QTest::newRow("spacetime") << FitSteps{with("fitspacetime", "model;aod")} << 10 << 8;
        QTest::newRow("spacetime in neighbourhoods") << FitSteps{with("fitspacetime", "model", vecchia)} << 64 << 3;
        QTest::newRow("kriging") << FitSteps{with("fitkriging", "model", {{"TRANSFORM", "log"}})} << 10 << 8;
        QTest::newRow("sampled kriging") << FitSteps{with("fitkriging", "model", {{"INFERENCE", "mcmc"}})} << 8 << 3;
        QTest::newRow("vna") << FitSteps{{"fitvna", {}}} << 10 << 8;
        QTest::newRow("evna") << FitSteps{{"fitvna", {{"METHOD", "evna"}, {"SOURCE_FIELDS", "model"}}}} << 10 << 8;
        QTest::newRow("avna") << FitSteps{{"fitvna", {{"METHOD", "avna"}, {"SOURCE_FIELDS", "model"}}}} << 10 << 8;
        QTest::newRow("ensemble") << FitSteps{ofModel, ofAod, {"fitensemble", {{"WEIGHT_FIELDS", "heat"}}}} << 8 << 6;
        QTest::newRow("two-stage ensemble") << FitSteps{ofModel,
                                                        with("fitspacetime", "aod"),
                                                        {"fitensemble", {{"ESTIMATION", "two-stage"}, {"FOLDS", 3}}}}
                                            << 8 << 6;
        QTest::newRow("auto") << FitSteps{with("fitauto", "model;aod", {{"FOLDS", 2}})} << 10 << 6;
    }

    void predictionsIgnoreTheSpelling() {
        QFETCH(FitSteps, steps);
        QFETCH(int, sites);
        QFETCH(int, days);
        const PredictedLines plain = predicted(steps, sites, days, {});
        QVERIFY(static_cast<int>(plain.size()) > sites * days / 2);
        const auto changeBy = [&](const Spelling& spelling) {
            return largestDifference(plain, predicted(steps, sites, days, spelling));
        };
        VERIFY_BETWEEN(changeBy(shuffled_), 0, lastDigits);
        QVERIFY(changeBy(renamed_) == 0);
        VERIFY_BETWEEN(changeBy(inOtherUnits_), 0, rounding);
        VERIFY_BETWEEN(changeBy(projected_), 0, rounding);
    }

    void roundingIsFarBelowMonteCarloError() {
        const FitSteps steps{{"fitdownscaler", {{"SOURCE_FIELDS", "model"}, {"DRAWS", 500}}}};
        VERIFY_BETWEEN(largestDifference(predicted(steps, 10, 8, {}, 1), predicted(steps, 10, 8, {}, 2)),
                       100 * rounding, 0.5);
    }

    void foldsIgnoreTheSpelling_data() {
        QTest::addColumn<QString>("scheme");
        for (const char* scheme : {"site", "random", "cluster", "buffer", "time"})
            QTest::newRow(scheme) << scheme;
    }

    void foldsIgnoreTheSpelling() {
        QFETCH(QString, scheme);
        QVariantMap parameters{{"SCHEME", scheme}};
        if (scheme == "buffer")
            parameters["BUFFER"] = 40000;
        const QStringList plain = folds({}, parameters);
        QCOMPARE(QSet<QString>(plain.begin(), plain.end()).size(), 4);
        for (const Spelling& spelling : {shuffled_, renamed_, inOtherUnits_, projected_})
            QCOMPARE(folds(spelling, parameters), plain);
        if (scheme != "time" && scheme != "cluster")
            QVERIFY(folds({}, parameters, 2) != plain);
    }
};

AEROFUSE_TEST(InvarianceTest)
#include "invariance_test.moc"
