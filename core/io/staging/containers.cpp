#include "core/io/staging/containers.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/gdal/gdal_support.h"

#include <gdal_priv.h>
#include <gdal_utils.h>
#include <ogrsf_frmts.h>

#include <QFileInfo>
#include <QRegularExpression>

namespace aerofuse {
namespace {

GDALDatasetUniquePtr openContainer(const QString& path, unsigned access = GDAL_OF_READONLY) {
    return GDALDatasetUniquePtr(
        GDALDataset::Open(qUtf8Printable(path), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR | access));
}

[[noreturn]] void throwUnjoined(const QString& path, const std::string& reason) {
    throw FileError(text("Cannot add a layer to '", QFileInfo(path).fileName().toStdString(), "': ", reason,
                         ". Free some disk space, save any edits to its layers, or choose another path."));
}

int CPL_STDCALL goesOn(double /*fraction*/, const char* /*message*/, void* task) noexcept {
    try {
        static_cast<const Task*>(task)->checkCancelled();
        return TRUE;
    } catch (...) {
        return FALSE;
    }
}

void copyBytes(const QString& from, const QString& to, const Task& task) {
    QFile source(from);
    QFile copy(to);
    bool copied = source.open(QIODevice::ReadOnly) && copy.open(QIODevice::WriteOnly);
    while (copied && !source.atEnd()) {
        task.checkCancelled();
        const QByteArray block = source.read(1 << 22);
        copied = !block.isEmpty() && copy.write(block) == block.size();
    }
    if (!copied || !copy.flush())
        throwUnjoined(from, (source.error() != QFile::NoError ? source : copy).errorString().toStdString());
}

} // namespace

bool isContainer(const QString& path) {
    // A file in use must not be opened here, since closing it would release the locks that SQLite holds on it in this
    // process.
    if (isContainerInUse(path))
        return QFileInfo(path).size() > 0;
    QFile file(path);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) && file.read(15) == "SQLite format 3";
}

bool isContainerInUse(const QString& path) {
    return QFileInfo::exists(path + "-wal") || QFileInfo::exists(path + "-journal");
}

QString firstLayerOf(const QString& path) {
    const GdalFailures ofOneWithoutLayers;
    const GDALDatasetUniquePtr file = openContainer(path);
    return file && file->GetLayerCount() > 0 ? QString::fromUtf8(file->GetLayer(0)->GetName()) : QString();
}

bool holdsOtherTables(const QString& path, const QStringList& layers) {
    const GdalFailures failures;
    const GDALDatasetUniquePtr file = openContainer(path);
    OGRLayer* tables =
        file ? file->ExecuteSQL("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')", nullptr, nullptr)
             : nullptr;
    if (tables == nullptr)
        return true;
    static const QRegularExpression bookkeeping("^(gpkg_|rtree_|sqlite_|geometry_columns$|spatial_ref_sys$)");
    bool others = false;
    for (const OGRFeatureUniquePtr& table : *tables) {
        const QString name = QString::fromUtf8(table->GetFieldAsString(0));
        others = others || !(name.contains(bookkeeping) || layers.contains(name, Qt::CaseInsensitive));
    }
    file->ReleaseResultSet(tables);
    return others || failures.any();
}

void copyLayers(const QString& from, const QString& to, const Task& task) {
    const GdalFailures failures;
    const GDALDatasetUniquePtr source = openContainer(from);
    GDALDatasetUniquePtr target = openContainer(to, GDAL_OF_UPDATE);
    if (!source || !target)
        throwUnjoined(to, failures.reason());
    CPLStringList arguments(CSLTokenizeString("-overwrite -progress -ds_transaction -gt unlimited"));
    if (EQUAL(target->GetDriverName(), "SQLite"))
        arguments.AddString("-lco").AddString("LAUNDER=NO");
    GIntBig rows = 0;
    for (OGRLayer* layer : source->GetLayers())
        rows = std::max(rows, layer->GetFeatureCount());
    if (rows > mostIndexedRows)
        arguments.AddString("-lco").AddString("SPATIAL_INDEX=NO");
    const std::unique_ptr<GDALVectorTranslateOptions, void (*)(GDALVectorTranslateOptions*)> options(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALVectorTranslateOptionsSetProgress(options.get(), goesOn, const_cast<Task*>(&task));
    GDALDatasetH sourceHandle = GDALDataset::ToHandle(source.get());
    const bool copied = GDALVectorTranslate(nullptr, GDALDataset::ToHandle(target.get()), 1, &sourceHandle,
                                            options.get(), nullptr) != nullptr;
    target.reset();
    if (!copied)
        task.checkCancelled();
    if (!copied || failures.any())
        throwUnjoined(to, failures.reason());
}

void addEarlierLayers(const QString& staged, const QString& earlier, const Task& task) {
    const QString own = QFileInfo(staged).path() + "/.own." + QFileInfo(staged).fileName();
    if (!QFile::rename(staged, own))
        throwUnjoined(earlier, "its unfinished copy is gone");
    copyBytes(earlier, staged, task);
    copyLayers(own, staged, task);
    QFile::remove(own);
}

} // namespace aerofuse
