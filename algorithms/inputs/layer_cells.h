#pragma once

#include "core/io/tables/cell_table.h"

class QgsFeature;
class QgsFeatureIterator;
class QgsFeatureSource;
class QgsField;

namespace aerofuse {

/// As `nextFeature`, to which a file that cannot be read further has simply ended. This throws an InputError there.
bool readNextFeature(QgsFeatureIterator& features, QgsFeature& feature, const std::string& subject);

FieldType storedType(const QgsField& field);

/// A layer's attributes as cells and, with `points`, its geometry, which must then be single points.
CellTable readLayerCells(const QgsFeatureSource& source, bool points, const Task& task);

} // namespace aerofuse
