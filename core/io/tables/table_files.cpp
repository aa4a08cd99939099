#include "core/io/tables/table_files.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/tables/archives.h"
#include "core/io/tables/delimited_text.h"
#include "core/io/tables/workbook.h"

#include <QFileInfo>

namespace aerofuse {
namespace {

/// The text tables in a zip file, as /vsizip/ paths. The result is empty if it also holds a layer, beside which they
/// are notes.
QStringList zippedTables(const QString& path) {
    QStringList tables;
    for (const QString& member : zipMembers(path)) {
        if (hasSuffix(member, "shp gpkg geojson"))
            return {};
        if (isTextTableName(member) && !isSideFile(member.mid(zipRoot(path).size())))
            tables.append(member);
    }
    return tables;
}

QString uncompressedPath(const QString& path) {
    if (!hasSuffix(path, "zip"))
        return hasSuffix(path, "gz") ? "/vsigzip/" + path : path;
    const QStringList tables = zippedTables(path);
    if (tables.size() != 1)
        throw InputError(text("It holds ", counted(tables.size(), "table"), ". Unpack it, and give one of them."));
    return tables.front();
}

} // namespace

bool hasSuffix(const QString& path, const QString& suffixes) {
    return suffixes.split(' ').contains(QFileInfo(path).suffix(), Qt::CaseInsensitive);
}

bool isTextTableName(const QString& path) {
    return hasSuffix(path, "csv tsv psv txt dat text");
}

bool isWorkbookName(const QString& path) {
    return hasSuffix(path, "xlsx xlsm xls ods");
}

bool isSideFile(const QString& member) {
    const QString name = QFileInfo(member).fileName();
    return member.contains("__MACOSX") || name.contains("readme", Qt::CaseInsensitive) ||
           name.startsWith("licen", Qt::CaseInsensitive) || name.startsWith('.') || name.startsWith("~$");
}

bool isPlainTableFile(const QString& path) {
    if (hasSuffix(path, "zip"))
        return !zippedTables(path).isEmpty();
    const QString inner = hasSuffix(path, "gz") ? path.chopped(3) : path;
    return isTextTableName(inner) || isWorkbookName(path) || QFileInfo(inner).suffix().isEmpty();
}

CellTable readTableFile(const QString& path, const QString& sheet, const NameTest& isExpectedName, const Task& task,
                        const std::string& encoding) {
    if (isWorkbookName(path))
        return collectCells(*openSheet(path, sheet, isExpectedName, task), isExpectedName, task);
    DelimitedText records(openBytes(uncompressedPath(path), task), isExpectedName, encoding);
    CellTable cells = collectCells(records, isExpectedName, task);
    task.info("The table is " + records.description() + ".");
    return cells;
}

} // namespace aerofuse
