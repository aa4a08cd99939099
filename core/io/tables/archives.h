#pragma once

#include "core/base/task.h"
#include "core/io/tables/text_decoder.h"

#include <QStringList>

/// Plain, gzipped and zipped bytes, within the limits on expansion. Errors speak of the file as "it".
namespace aerofuse {

/// The GDAL path that a zip's members start with.
QString zipRoot(const QString& path);
/// As GDAL paths. Empty for a damaged zip.
QStringList zipMembers(const QString& path);

/// `path` may be a GDAL path into an archive. Each read checks for a cancel.
ByteReader openBytes(const QString& path, const Task& task);

/// The bytes that these members really unpack to, for a format that GDAL would unpack with no limit.
double unpackedBytes(const QStringList& members, const Task& task);

} // namespace aerofuse
