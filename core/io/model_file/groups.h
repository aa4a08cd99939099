#pragma once

#include "core/base/task.h"
#include "core/data/tree.h"

class GDALGroup;

/// Converts between a tree and the groups of an open NetCDF-4 file.
namespace aerofuse {

/// Writes a tree into a group. Returns false where GDAL fails.
bool writeGroup(const Tree& tree, GDALGroup& group, const Task& task);

/// Throws a FileError for what a tree cannot hold, and before its arrays would take more than `mostBytes`.
Tree readGroups(const GDALGroup& root, double mostBytes, const Task& task);

} // namespace aerofuse
