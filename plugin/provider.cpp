#include "plugin/provider.h"

#include "algorithms/catalogue.h"
#include "algorithms/desktop/playback.h"

#include <qgsprocessingalgorithm.h>
#include <qgsproject.h>

#include <QIcon>

namespace aerofuse {

QIcon Provider::icon() const {
    return QIcon(svgIconPath());
}

bool Provider::load() {
    resumePlaybackIn(*QgsProject::instance(), *this);
    return QgsProcessingProvider::load();
}

void Provider::loadAlgorithms() {
    for (auto& algorithm : createAlgorithms())
        addAlgorithm(algorithm.release());
}

} // namespace aerofuse
