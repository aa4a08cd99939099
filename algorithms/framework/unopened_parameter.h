#pragma once

#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>

namespace aerofuse {

/// A layer parameter that leaves paths unopened until the run. QGIS would load each as a layer, which leaves a
/// raster's statistics in an .aux.xml file beside it, and refuses a table that only Aerofuse's reader can read.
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

} // namespace aerofuse
