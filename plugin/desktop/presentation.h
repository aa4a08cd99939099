#pragma once

#include <QVariantMap>

class QgsProcessingContext;

namespace aerofuse {

/// Arranges that those of a run's results which QGIS is going to load get a name, a style and their days.
void presentResults(const QVariantMap& results, QgsProcessingContext& context);

} // namespace aerofuse
