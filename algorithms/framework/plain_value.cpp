#include "algorithms/framework/plain_value.h"

#include "algorithms/framework/qgis_compat.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingparameters.h>

namespace aerofuse {

QVariant plainValue(QVariant value, const QgsProcessingContext& context) {
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        value = value.value<QgsProcessingFeatureSourceDefinition>().source;
    else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        value = value.value<QgsProcessingOutputLayerDefinition>().sink;
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context.expressionContext());
    return value;
}

bool limitsFeatures(const QVariant& value) {
    return value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>() &&
           compat::takesSomeFeatures(value.value<QgsProcessingFeatureSourceDefinition>());
}

} // namespace aerofuse
