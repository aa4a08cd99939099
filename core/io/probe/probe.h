#pragma once

#include "core/base/task.h"

#include <QStringList>

namespace aerofuse {

/// Opens the HDF4 and NetCDF-4 files among these in another process, where damage cannot crash or hang QGIS. Returns
/// the first that did so there, or else an empty path. A file is tried once, until it changes.
QString firstFileThatCrashes(const QStringList& paths, const Task& task);

/// Throws a FileError that names the first file that crashes there.
void requireSafeToOpen(const QStringList& paths, const Task& task);

} // namespace aerofuse
