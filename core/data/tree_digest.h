#pragma once

#include "core/data/tree.h"

namespace aerofuse {

/// Sixteen hexadecimal digits that change with any name, size or value of a tree, but not with how a file stores it.
/// It leaves out the attributes that NetCDF tools add, and the format's number, which is checked by itself.
std::string digestOf(const Tree& tree);

} // namespace aerofuse
