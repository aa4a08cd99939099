#pragma once

#include "core/tables/cell_table.h"

class QgsFeatureSource;
class QgsField;

namespace aerofuse {

FieldType storedType(const QgsField& field);

/// A layer's attributes as cells and, with `points`, its geometry, which must then be single points.
CellTable readLayerCells(const QgsFeatureSource& source, bool points, const Task& task);

} // namespace aerofuse
