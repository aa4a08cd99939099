#include "core/io/tables/table_writers.h"

#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/io/gdal/gdal_support.h"
#include "core/io/staging/containers.h"
#include "core/io/staging/disk_space.h"
#include "core/io/staging/file_family.h"
#include "core/io/tables/cell_text.h"
#include "core/io/tables/taken_names.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDate>
#include <QFile>
#include <QFileInfo>
#include <QLocale>

namespace aerofuse {
namespace {

void checkWrite(const GdalFailures& reports, bool succeeded) {
    if (!succeeded || reports.any())
        throw FileError(reports.any() ? reports.reason() : "this format cannot hold the table");
}

GDALDatasetUniquePtr openForLayer(const QString& path, const QString& driverName) {
    const QByteArray file = path.toUtf8();
    if (QFileInfo(path).size() > 0)
        return GDALDatasetUniquePtr(
            GDALDataset::Open(file.constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR));
    QFile::remove(path);
    GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(driverName.toUtf8().constData());
    return GDALDatasetUniquePtr(driver != nullptr ? driver->Create(file.constData(), 0, 0, 0, GDT_Unknown, nullptr)
                                                  : nullptr);
}

OGRLayer* createOgrLayer(GDALDataset& dataset, const OutputRows& rows, const QString& driver, const QString& name) {
    CPLStringList options;
    if (isContainerDriver(driver)) {
        options.SetNameValue("OVERWRITE", "YES");
        // A field with either name would be taken for the key or the geometry.
        TakenNames taken(rows.names());
        options.SetNameValue("FID", taken.take("fid").c_str());
        options.SetNameValue("GEOMETRY_NAME", taken.take("geom").c_str());
    }
    if (driver == "GPKG" && rows.count > mostIndexedRows)
        options.SetNameValue("SPATIAL_INDEX", "NO");
    if (driver == "SQLite")
        options.SetNameValue("LAUNDER", "NO");
    if (driver == "ESRI Shapefile")
        options.SetNameValue("ENCODING", "UTF-8");
    if (driver == "FlatGeobuf") // Its index would reorder the rows.
        options.SetNameValue("SPATIAL_INDEX", "NO");
    const std::unique_ptr<OGRSpatialReference, void (*)(OGRSpatialReference*)> wgs84(
        lonLatCrs().Clone(), [](OGRSpatialReference* crs) { crs->Release(); });
    const OGRwkbGeometryType type = std::array{wkbNone, wkbPoint, wkbMultiPolygon}.at(static_cast<int>(rows.geometry));
    return dataset.CreateLayer(name.toUtf8().constData(), type != wkbNone ? wgs84.get() : nullptr, type,
                               options.List());
}

void setOgrEntry(OGRFeature& feature, int index, FieldType type, const QVariant& entry) {
    if (isNullEntry(entry)) {
        feature.SetFieldNull(index);
    } else if (type == FieldType::integer) {
        feature.SetField(index, static_cast<GIntBig>(entry.toLongLong()));
    } else if (type == FieldType::real) {
        feature.SetField(index, entry.toDouble());
    } else if (type == FieldType::date && feature.GetFieldDefnRef(index)->GetType() != OFTString) {
        const QDate date = entry.toDate();
        feature.SetField(index, date.year(), date.month(), date.day());
    } else {
        feature.SetField(index, entry.toString().toUtf8().constData());
    }
}

void fillOgrLayer(OGRLayer& layer, const OutputRows& rows, const GdalFailures& reports) {
    constexpr std::array types{OFTString, OFTInteger64, OFTReal, OFTDate};
    for (const OutputField& field : rows.fields) {
        OGRFieldDefn definition(field.name.toUtf8().constData(), types.at(static_cast<std::size_t>(field.type)));
        checkWrite(reports, layer.CreateField(&definition) == OGRERR_NONE);
    }
    // Some formats have fields of their own, before these.
    const int first = layer.GetLayerDefn()->GetFieldCount() - sizeOf(rows.fields);
    checkWrite(reports, first >= 0);
    for (int index = 0; index < rows.count; ++index) {
        const OutputRow row = rows.row(index);
        OGRFeature feature(layer.GetLayerDefn());
        for (int i = 0; i < sizeOf(rows.fields); ++i)
            setOgrEntry(feature, first + i, rows.fields[i].type, row.entries[i]);
        if (rows.geometry == RowGeometry::points && row.position)
            feature.SetGeometryDirectly(new OGRPoint(row.position->lon, row.position->lat));
        if (rows.geometry == RowGeometry::polygons) {
            OGRGeometry* outline = nullptr;
            checkWrite(reports, OGRGeometryFactory::createFromWkb(row.wkb.data(), nullptr, &outline, row.wkb.size()) ==
                                    OGRERR_NONE);
            feature.SetGeometryDirectly(outline);
        }
        checkWrite(reports, layer.CreateFeature(&feature) == OGRERR_NONE);
    }
}

QByteArray delimitedEntry(const QVariant& entry, FieldType type, char separator) {
    if (isNullEntry(entry))
        return {};
    if (type == FieldType::integer)
        return QByteArray::number(entry.toLongLong());
    if (type == FieldType::real)
        return QByteArray::number(entry.toDouble(), 'g', QLocale::FloatingPointShortest);
    QByteArray words = entry.toString().toUtf8();
    if (needsTextMark({words.constData(), static_cast<std::size_t>(words.size())}))
        words.prepend(textMark);
    if (words.contains(separator) || words.contains('"') || words.contains('\n') || words.contains('\r'))
        return '"' + words.replace('"', "\"\"") + '"';
    return words;
}

} // namespace

bool isContainerDriver(const QString& driver) {
    return driver == "GPKG" || driver == "SQLite";
}

int writeOgrTable(const OutputRows& rows, const QString& path, const QString& driver, const QString& layer,
                  const Task& task) {
    const OutputRows written = driver == "XLSX" || driver == "ODS" ? rows.withoutGeometry() : rows;
    const GdalFailures reports;
    GDALDatasetUniquePtr dataset = openForLayer(path, driver);
    checkWrite(reports, dataset != nullptr);
    OGRLayer* created = createOgrLayer(*dataset, written, driver, layer);
    checkWrite(reports, created != nullptr);
    const bool transaction = isContainerDriver(driver);
    checkWrite(reports, !transaction || dataset->StartTransaction() == OGRERR_NONE);
    fillOgrLayer(*created, written, reports);
    checkWrite(reports, !transaction || dataset->CommitTransaction() == OGRERR_NONE);
    const int layers = dataset->GetLayerCount();
    dataset.reset();
    checkWrite(reports, QFileInfo::exists(path));
    // Some drivers, GeoJSON's among them, ignore a failed write. It leaves a file that cannot grow.
    for (const QString& part : partsOf(path)) {
        if (const std::string shortage = DiskReserve(part, 1).shortage(); !shortage.empty())
            throw FileError(shortage);
    }
    for (const std::string& warning : reports.warnings())
        task.warning(text("In writing '", QFileInfo(path).fileName().toStdString(), "': ", warning));
    return layers;
}

void writeTextTable(const OutputRows& rows, const QString& path, char separator) {
    QFile file(path);
    const auto check = [&](bool succeeded) {
        if (!succeeded)
            throw FileError(file.errorString().toStdString());
    };
    check(file.open(QIODevice::WriteOnly));
    const OutputRows flat = rows.withoutGeometry();
    QByteArrayList line;
    for (const OutputField& field : flat.fields)
        line.append(delimitedEntry(field.name, FieldType::text, separator));
    check(file.write(line.join(separator) + '\n') > 0);
    for (int index = 0; index < flat.count; ++index) {
        const QVariantList entries = flat.row(index).entries;
        for (int i = 0; i < line.size(); ++i)
            line[i] = delimitedEntry(entries[i], flat.fields[i].type, separator);
        check(file.write(line.join(separator) + '\n') > 0);
    }
    check(file.flush());
}

} // namespace aerofuse
