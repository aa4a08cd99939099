#pragma once

#include <QVariant>

class QgsProcessingContext;

namespace aerofuse {

/// The path, layer or layer id in a parameter's value, without what the dialog or a graphical model wraps it in.
QVariant plainValue(QVariant value, const QgsProcessingContext& context);

/// Whether the value limits a layer to its selected, or its first few, features.
bool limitsFeatures(const QVariant& value);

} // namespace aerofuse
