#include "algorithms/inputs/monitor_files.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/io/gdal/gdal_support.h"
#include "core/io/tables/archives.h"
#include "core/io/tables/delimited_text.h"
#include "core/io/tables/table_files.h"
#include "core/io/tables/workbook.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDirIterator>

namespace aerofuse {
namespace {

/// A GDAL layer's field names and then its rows, as text. Points become longitudes and latitudes in front.
class LayerRecords final : public RecordSource {
public:
    LayerRecords(const QString& path, const QString& layer, Task task) : task_(std::move(task)) {
        if (hasSuffix(path, "parquet") && GetGDALDriverManager()->GetDriverByName("Parquet") == nullptr)
            throw InputError(
                "This GDAL has no Parquet driver. Convert the file to CSV, with 'ogr2ogr out.csv in.parquet' "
                "from a GDAL that has it, or in Python with "
                "pandas.read_parquet('in.parquet').to_csv('out.csv', index=False).");
        dataset_.reset(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
        if (!dataset_ || dataset_->GetLayerCount() == 0)
            throw InputError(
                "It is not a table, or is damaged. Give CSV files, workbooks, or zips or folders of them.");
        layer_ = layer.isEmpty() ? dataset_->GetLayer(0) : dataset_->GetLayerByName(qUtf8Printable(layer));
        if (layer_ == nullptr)
            throw InputError(text("It has no layer '", layer.toStdString(), "'. Check the name."));
        if (layer.isEmpty() && dataset_->GetLayerCount() > 1)
            task_.warning(
                text("Only the first layer of '", path.toStdString(), "' is read: '", layer_->GetName(), "'."));
        const OGRSpatialReference wgs84 = lonLatCrs();
        if (const OGRSpatialReference* crs = layer_->GetSpatialRef(); crs != nullptr)
            toLonLat_.reset(OGRCreateCoordinateTransformation(crs, &wgs84));
        rows_ = std::max<GIntBig>(layer_->GetFeatureCount(), 1);
    }

    bool next(Record& cells) override {
        texts_.clear();
        if (line_++ == 0)
            readNames();
        else if (!readRow())
            return false;
        cells.assign(texts_.begin(), texts_.end());
        return true;
    }
    std::int64_t line() const override { return line_; }

private:
    void readNames() {
        if (toLonLat_)
            texts_ = {"lon", "lat"};
        for (int i = 0; i < layer_->GetLayerDefn()->GetFieldCount(); ++i)
            texts_.emplace_back(layer_->GetLayerDefn()->GetFieldDefn(i)->GetNameRef());
    }

    bool readRow() {
        CPLErrorReset();
        const OGRFeatureUniquePtr row(layer_->GetNextFeature());
        if (!row && CPLGetLastErrorType() >= CE_Failure)
            throw InputError("It is damaged or cut short. Fetch or save it again.");
        if (!row)
            return false;
        if (toLonLat_) {
            OGRPoint point;
            const OGRGeometry* geometry = row->GetGeometryRef();
            const bool placed = geometry != nullptr && geometry->Centroid(&point) == OGRERR_NONE && !point.IsEmpty() &&
                                point.transform(toLonLat_.get()) == OGRERR_NONE;
            texts_ = {placed ? exactText(point.getX()) : "", placed ? exactText(point.getY()) : ""};
        }
        for (int i = 0; i < row->GetFieldCount(); ++i)
            texts_.emplace_back(row->GetFieldAsString(i));
        task_.advance(1.0 / static_cast<double>(rows_));
        return true;
    }

    Task task_;
    GDALDatasetUniquePtr dataset_;
    OGRLayer* layer_ = nullptr;
    std::unique_ptr<OGRCoordinateTransformation> toLonLat_;
    GIntBig rows_ = 1;
    std::int64_t line_ = 0;
    std::vector<std::string> texts_;
};

std::unique_ptr<RecordSource> openMonitorTable(const QString& source, const std::string& encoding,
                                               const NameTest& isExpectedName, const Task& task) {
    const QString path = source.section("|layername=", 0, 0);
    if (isWorkbookName(path)) {
        task.advance(1);
        return openSheet(path, source.section("|layername=", 1), isExpectedName, task);
    }
    if (!isPlainTableFile(path))
        return std::make_unique<LayerRecords>(path, source.section("|layername=", 1), task);
    // The size of a gzipped text is unknown until it has been unpacked.
    const bool gzipped = hasSuffix(path, "gz");
    VSIStatBufL status{};
    const bool sized = !gzipped && VSIStatL(path.toUtf8().constData(), &status) == 0 && status.st_size > 0;
    const double share = sized ? 1 / static_cast<double>(status.st_size) : 0;
    task.advance(sized ? 0 : 1);
    const ByteReader bytes = openBytes(gzipped ? "/vsigzip/" + path : path, task);
    return std::make_unique<DelimitedText>(
        [bytes, task, share](char* buffer, std::size_t size) {
            const std::size_t count = bytes(buffer, size);
            task.advance(share * static_cast<double>(count));
            return count;
        },
        isExpectedName, encoding);
}

class MonitorFileFinder {
public:
    MonitorFileFinder(Run& run, const QString& stationList) : run_(run), listName_(QFileInfo(stationList).fileName()) {}

    void add(const QString& source) {
        const QString path = source.section("|layername=", 0, 0);
        const QFileInfo entry(path);
        if (!entry.exists())
            fail(path, "There is no such file or folder. Check the path.");
        if (entry.isDir()) {
            QStringList inside;
            for (QDirIterator walk(path, QDir::Files, QDirIterator::Subdirectories); walk.hasNext();)
                inside.append(walk.next());
            addMembers(path, inside, path);
        } else {
            addFile(source, source);
        }
    }

    std::vector<MonitorFile> finish() {
        if (!passedOver_.empty())
            run_.task().info(text("Passed over, as no tables of readings: ", quotedList(passedOver_, 10), "."));
        return std::move(files_);
    }

private:
    [[noreturn]] static void fail(const QString& shown, const char* cause) {
        throw InputError(text("Cannot use INPUT '", shown.toStdString(), "'. ", cause));
    }

    void addFile(const QString& source, const QString& shown) {
        if (!source.startsWith("/vsi"))
            run_.outputs().protectInput(source);
        if (!hasSuffix(source, "zip")) {
            files_.push_back({shown.toStdString(), [source, encoding = run_.words("ENCODING")](
                                                       const NameTest& isExpectedName, const Task& task) {
                                  return openMonitorTable(source, encoding, isExpectedName, task);
                              }});
            return;
        }
        QStringList members;
        try {
            members = zipMembers(source);
        } catch (const InputError& error) {
            fail(shown, error.what());
        }
        if (members.isEmpty())
            fail(shown, "It is empty, damaged or cut short. Fetch it again.");
        addMembers(zipRoot(source).chopped(1), members, shown);
    }

    void addMembers(const QString& root, QStringList members, const QString& shownRoot) {
        const std::size_t before = files_.size();
        members.sort();
        for (const QString& member : members) {
            const QString name = QFileInfo(member).fileName();
            const QString inner = hasSuffix(name, "gz") ? name.chopped(3) : name;
            const bool table = isTextTableName(inner) || isWorkbookName(name) || hasSuffix(name, "zip parquet");
            if (table && name != listName_ && !isSideFile(member.mid(root.size())))
                addFile(member, shownRoot + member.mid(root.size()));
            else if (!name.isEmpty())
                passedOver_.push_back(name.toStdString());
            run_.task().checkCancelled();
        }
        if (files_.size() == before)
            fail(shownRoot, "It holds no CSV file, workbook or Parquet file. Check the path.");
    }

    Run& run_;
    QString listName_;
    std::vector<MonitorFile> files_;
    std::vector<std::string> passedOver_;
};

} // namespace

std::vector<MonitorFile> findMonitorFiles(Run& run, const QString& parameter, const QString& stationList) {
    MonitorFileFinder finder(run, stationList);
    QStringList sources;
    for (const QString& entry : run.files(parameter))
        sources += QFileInfo::exists(entry) ? QStringList{entry} : entry.split(';');
    sources.removeDuplicates();
    if (sources.isEmpty())
        throw InputError(text(parameter.toStdString(), " is empty. Give monitor files, or zips or folders of them."));
    for (const QString& source : sources)
        finder.add(source);
    return finder.finish();
}

} // namespace aerofuse
