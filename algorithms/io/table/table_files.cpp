#include "algorithms/io/table/table_files.h"

#include "algorithms/io/table/workbook.h"
#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/tables/delimited_text.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <QFileInfo>

namespace aerofuse {
namespace {

/// The text tables in a zip file, as /vsizip/ paths. Empty if it also holds a layer, beside which they are notes.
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

QString zipRoot(const QString& path) {
    return "/vsizip/{" + path + "}/";
}

QStringList zipMembers(const QString& path) {
    // With a final slash, GDAL does not enter the subfolders.
    const CPLStringList names(VSIReadDirRecursive(zipRoot(path).chopped(1).toUtf8().constData()));
    QStringList members;
    for (int i = 0; i < names.size(); ++i)
        members.append(zipRoot(path) + QString::fromUtf8(names[i]));
    return members;
}

ByteReader openBytes(const QString& path) {
    VSILFILE* opened = VSIFOpenL(path.toUtf8().constData(), "rb");
    if (opened == nullptr)
        throw InputError("It cannot be opened. Check that you may read it, and that no other program has locked it.");
    const std::shared_ptr<VSILFILE> file(opened, VSIFCloseL);
    // GDAL reports a fault in an archive as an error, and one in a plain file only as a read that ends early.
    return [file, plain = !path.startsWith("/vsi")](char* buffer, std::size_t size) {
        CPLErrorReset();
        const std::size_t count = VSIFReadL(buffer, 1, size, file.get());
        if (CPLGetLastErrorType() >= CE_Failure || (plain && count < size && VSIFEofL(file.get()) == 0))
            throw InputError("It is damaged or cut short. Fetch or save it again.");
        return count;
    };
}

bool isPlainTableFile(const QString& path) {
    if (hasSuffix(path, "zip"))
        return !zippedTables(path).isEmpty();
    const QString inner = hasSuffix(path, "gz") ? path.chopped(3) : path;
    return isTextTableName(inner) || isWorkbookName(path) || QFileInfo(inner).suffix().isEmpty();
}

CellTable readTableFile(const QString& path, const QString& sheet, const NameTest& isExpectedName, const Task& task) {
    if (isWorkbookName(path))
        return collectCells(*openSheet(path, sheet, isExpectedName, task), isExpectedName, task);
    DelimitedText records(openBytes(uncompressedPath(path)), isExpectedName);
    CellTable cells = collectCells(records, isExpectedName, task);
    task.info("The table is " + records.description() + ".");
    return cells;
}

} // namespace aerofuse
