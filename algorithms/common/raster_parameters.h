#pragma once

#include "algorithms/common/run.h"
#include "algorithms/io/raster/gdal_stack.h"

#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>

namespace aerofuse {

/// A layer parameter that leaves paths unopened until the run. QGIS would load each as a layer, which computes its
/// statistics and leaves them in an .aux.xml file beside it.
template <class LayerParameter>
class Unopened final : public LayerParameter {
public:
    using LayerParameter::LayerParameter;

    QgsProcessingParameterDefinition* clone() const override { return new Unopened(*this); }
    bool checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* /*context*/) const override {
        return LayerParameter::checkValueIsAcceptable(value, nullptr);
    }
    QString valueAsPythonString(const QVariant& value, QgsProcessingContext& context) const override {
        const QStringList paths = value.toStringList();
        const bool onlyPaths = !paths.isEmpty() && !paths.contains(QString());
        return onlyPaths ? QgsProcessingUtils::variantToPythonLiteral(value)
                         : LayerParameter::valueAsPythonString(value, context);
    }
};

/// The files behind a parameter's layers, layer ids or names, paths, and folders of GeoTIFFs. No output may replace
/// them.
std::vector<RasterSource> readRasterSources(Run& run, const QString& name);

} // namespace aerofuse
