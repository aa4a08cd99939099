// Runs an algorithm and prints its longest stretch of processor time without a check for a cancel. On one processor,
// that is the longest that a cancel could wait.
//
// Usage: check_gaps ALGORITHM KEY=VALUE...    A repeated key gives a list, as in qgis_process.

#include "algorithms/framework/algorithm.h"
#include "core/base/text.h"

#include <qgsapplication.h>
#include <qgsprocessingcontext.h>

#include <QTemporaryDir>

#include <ctime>
#include <iostream>

namespace {

class GapMeter final : public aerofuse::Feedback {
public:
    void info(const std::string& message) override { lastMessage_ = message; }
    void warning(const std::string& /*message*/) override {}
    void progress(double fraction) override { progress_ = fraction; }
    bool cancelled() override {
        const std::clock_t now = std::clock();
        if (now - lastCheck_ > longest_) {
            longest_ = now - lastCheck_;
            place_ = aerofuse::text("at ", 100 * progress_, "%, by \"", lastMessage_, '"');
        }
        lastCheck_ = now;
        return false;
    }

    /// The end of the run counts as a check.
    std::string report() {
        cancelled();
        return aerofuse::text("Longest gap between checks: ", static_cast<double>(longest_) / CLOCKS_PER_SEC,
                              " s, ending ", place_);
    }

private:
    std::clock_t lastCheck_ = std::clock();
    std::clock_t longest_ = 0;
    double progress_ = 0;
    std::string lastMessage_;
    std::string place_;
};

QVariantMap parametersOf(const QStringList& pairs) {
    QVariantMap parameters;
    for (const QString& pair : pairs) {
        QVariant& entry = parameters[pair.section('=', 0, 0)];
        const QString value = pair.section('=', 1);
        entry = entry.isValid() ? QVariant(entry.toStringList() << value) : QVariant(value);
    }
    return parameters;
}

std::string measure(const QString& id, const QVariantMap& parameters) {
    for (const auto& prototype : aerofuse::createAlgorithms()) {
        if (prototype->name() != id)
            continue;
        const std::unique_ptr<QgsProcessingAlgorithm> algorithm(prototype->create());
        QgsProcessingContext context;
        GapMeter meter;
        dynamic_cast<const aerofuse::Algorithm&>(*algorithm).runWith(parameters, context, meter);
        return meter.report();
    }
    throw std::invalid_argument("There is no algorithm '" + id.toStdString() + "'.");
}

} // namespace

int main(int count, char** words) {
    const QTemporaryDir profile;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QgsApplication application(count, words, false, profile.path());
    QgsApplication::setPrefixPath(AEROFUSE_QGIS_PREFIX, true);
    QgsApplication::initQgis();
    const QStringList arguments = QgsApplication::arguments();
    int status = 0;
    try {
        std::cout << measure(arguments.value(1), parametersOf(arguments.mid(2))) << '\n';
    } catch (...) {
        std::cerr << aerofuse::messageOfCurrentException().toStdString() << '\n';
        status = 1;
    }
    QgsApplication::exitQgis();
    return status;
}
