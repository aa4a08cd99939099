#pragma once

#include "core/data/tree.h"

#include <QString>

namespace aerofuse {

/// Writes a tree as NetCDF-4: a group per node and a variable per array.
void writeTreeFile(const Tree& tree, const QString& path);

/// Throws a FileError whose message completes "The model file X cannot be used: ".
Tree readTreeFile(const QString& path);

} // namespace aerofuse
