#pragma once

#include "plugin/desktop/colour_scale.h"

class QgsRasterLayer;
class QgsVectorLayer;

namespace aerofuse {

/// Gives the layer a ramp, and as further named styles the Air Quality Indexes that suit a daily level.
void styleStack(QgsRasterLayer& layer, const Stack& stack, MapKind kind, const ColourScale& scale);

/// Colours features by `mean`, or else by `value`. Does nothing without either.
void styleRows(QgsVectorLayer& layer);

} // namespace aerofuse
