#pragma once

#include "core/io/tables/output_rows.h"

/// Each throws a FileError whose message completes "Cannot write X: ".
namespace aerofuse {

/// Writes UTF-8 with ISO dates, and numbers that read back exactly.
void writeTextTable(const OutputRows& rows, const QString& path, char separator);

/// Whether a GDAL driver's files hold several layers, of which one can be replaced.
bool isContainerDriver(const QString& driver);

/// Writes a layer with a GDAL driver, into the container at `path` if there is one. Returns the number of layers in the
/// file.
int writeOgrTable(const OutputRows& rows, const QString& path, const QString& driver, const QString& layer,
                  const Task& task);

} // namespace aerofuse
