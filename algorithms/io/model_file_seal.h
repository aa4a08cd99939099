#pragma once

#include <QString>

/// HDF5 has no checksum on texts and some of its indexes, and can crash or hang where they are damaged. So a model
/// file ends in a seal, a hash of all before it, which NetCDF readers ignore.
namespace aerofuse {

/// Returns false where the file cannot be extended.
bool appendSeal(const QString& path);

/// Throws a FileError unless the file is HDF5, complete, and true to its seal. A file that another program has
/// rewritten has no seal, and passes.
void checkSeal(const QString& path);

} // namespace aerofuse
