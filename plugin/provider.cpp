#include "plugin/provider.h"

#include "algorithms/framework/catalogue.h"
#include "plugin/desktop/playback.h"
#include "plugin/desktop/presentation.h"

#include <qgsapplication.h>
#include <qgsprocessingmodelalgorithm.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>

#include <QDir>
#include <QIcon>

namespace aerofuse {

QIcon Provider::icon() const {
    return QIcon(svgIconPath());
}

bool Provider::load() {
    resumePlaybackIn(*QgsProject::instance(), *this);
    return QgsProcessingProvider::load();
}

void Provider::present(const QVariantMap& results, QgsProcessingContext& context) const {
    presentResults(results, context);
}

void Provider::loadAlgorithms() {
    for (auto& algorithm : createAlgorithms())
        addAlgorithm(algorithm.release());
    // A graphical model finds its steps in the registry, so it waits for the refresh that follows registration.
    if (QgsApplication::processingRegistry()->providerById(identifier) == nullptr)
        return;
    for (const QFileInfo& file : QDir(":/aerofuse/models").entryInfoList(QDir::Files)) {
        auto model = std::make_unique<QgsProcessingModelAlgorithm>();
        if (model->fromFile(file.filePath()))
            addAlgorithm(model.release());
    }
}

} // namespace aerofuse
