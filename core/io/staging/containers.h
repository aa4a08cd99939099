#pragma once

#include "core/base/task.h"

#include <QStringList>

/// GeoPackages and other SQLite files, which hold layers that an output must leave alone.
namespace aerofuse {

/// GDAL builds a spatial index in one step that cannot be cancelled, at about 50,000 rows a second.
inline constexpr int mostIndexedRows = 50'000;

/// Returns whether a file is an SQLite database, by its first bytes.
bool isContainer(const QString& path);

/// Whether a program has it open with a journal, as QGIS does for a layer that is loaded or edited.
bool isContainerInUse(const QString& path);

/// Returns the name of a file's first vector layer, or an empty text.
QString firstLayerOf(const QString& path);

/// Whether it holds anything but these layers: other layers, rasters, styles or projects. Returns true if it cannot be
/// read.
bool holdsOtherTables(const QString& path, const QStringList& layers);

/// Adds every layer in one transaction, and replaces those of the same names.
void copyLayers(const QString& from, const QString& to, const Task& task);

/// Gives `staged` all that `earlier` holds, except for the layers that it has itself.
void addEarlierLayers(const QString& staged, const QString& earlier, const Task& task);

} // namespace aerofuse
