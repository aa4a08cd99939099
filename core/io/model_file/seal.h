#pragma once

#include "core/base/task.h"

#include <QString>

/// HDF5 has no checksum on texts and some of its indexes, and can crash or hang where they are damaged. So a model
/// file ends in a seal, a hash of all before it, which NetCDF readers ignore.
namespace aerofuse {

/// Returns false where the file cannot be extended.
bool appendSeal(const QString& path, const Task& task);

/// Throws a FileError unless the file is HDF5, complete, and true to its seal. A file that another program has
/// rewritten has no seal, and gives false.
bool checkSeal(const QString& path, const Task& task);

} // namespace aerofuse
