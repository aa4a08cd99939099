#pragma once

#include "core/base/task.h"
#include "core/io/tables/text_decoder.h"

#include <QStringList>

/// Plain, gzipped and zipped bytes, within the limits on expansion. Errors speak of the file as "it".
namespace aerofuse {

/// The GDAL path that a zip's members start with.
QString zipRoot(const QString& path);
/// Returns a zip's members as GDAL paths, or none if it is damaged.
QStringList zipMembers(const QString& path);

/// Opens a file for reading. `path` may be a GDAL path into an archive. Each read checks for a cancel.
ByteReader openBytes(const QString& path, const Task& task);

/// Unpacks these members within the limits, and returns their true size. Call it before GDAL opens a workbook, since
/// GDAL sets no limit.
double unpackedBytes(const QStringList& members, const Task& task);

} // namespace aerofuse
