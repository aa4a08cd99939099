#pragma once

#include "core/io/tables/cell_table.h"

#include <QStringList>

namespace aerofuse {

/// Returns whether a path ends in one of `suffixes`, which are separated by spaces.
bool hasSuffix(const QString& path, const QString& suffixes);
bool isTextTableName(const QString& path);
bool isWorkbookName(const QString& path);
/// Whether a path within a zip or a folder is a note, or what an editor or a system leaves there.
bool isSideFile(const QString& member);

/// Whether a file is a workbook or a text table, also a compressed one, rather than a format that QGIS should open.
bool isPlainTableFile(const QString& path);

/// Reads such a file. Without `sheet`, a workbook gives its first sheet with a header of expected names. Only a text
/// table has an `encoding`.
CellTable readTableFile(const QString& path, const QString& sheet, const NameTest& isExpectedName, const Task& task,
                        const std::string& encoding = {});

} // namespace aerofuse
