#pragma once

#include "core/base/task.h"
#include "core/data/tree.h"

#include <QString>

namespace aerofuse {

/// Writes a tree as NetCDF-4: a group per node and a variable per array.
void writeTreeFile(const Tree& tree, const QString& path, const Task& task = Task(1));

/// Throws a FileError whose message completes "The model file X cannot be used: ".
Tree readTreeFile(const QString& path, const Task& task = Task(1));

} // namespace aerofuse
