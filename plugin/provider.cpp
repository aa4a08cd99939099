#include "plugin/provider.h"

#include "algorithms/catalogue.h"

#include <qgsprocessingalgorithm.h>

#include <QIcon>

namespace aerofuse {

QIcon Provider::icon() const {
    return QIcon(svgIconPath());
}

void Provider::loadAlgorithms() {
    for (auto& algorithm : createAlgorithms())
        addAlgorithm(algorithm.release());
}

} // namespace aerofuse
