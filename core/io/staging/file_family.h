#pragma once

#include <QStringList>

#include <filesystem>

/// Which files belong to a path or a source.
namespace aerofuse {

std::filesystem::path nativePath(const QString& path);

/// Returns the absolute path, with links followed as far as the path exists.
QString resolvedPath(const QString& path);

/// Whether both exist and are one file, under whatever names.
bool isSameFile(const QString& first, const QString& second);

/// Returns the path itself, or for a shapefile all its parts.
QStringList partsOf(const QString& path);

/// What describes or indexes a file's content, and would be taken to describe its replacement. Styles are not among
/// them.
QStringList sidecarsOf(const QString& path);

/// The files on disk that reading a source reads: an archive for its member, a NetCDF file for its variable, the parts
/// of a shapefile and the sources of a VRT.
QStringList filesBehind(const QString& source);

} // namespace aerofuse
