#include "core/io/tables/workbook.h"

#include "core/base/errors.h"
#include "core/base/letters.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/tables/archives.h"
#include "core/io/tables/cancellable_reading.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QUuid>

#include <algorithm>
#include <list>

namespace aerofuse {
namespace {

/// A workbook is itself a zip, which GDAL cannot open within another. Such a one is copied to memory.
class UnpackedWorkbook {
public:
    UnpackedWorkbook(const QString& source, const Task& task)
        : path_(source.toUtf8()), copied_(source.startsWith("/vsizip/")) {
        if (!copied_)
            return;
        requireMemory(unpackedBytes({source}, task), "Unpacking it", "Unpack it first.");
        path_ = "/vsimem/" + QUuid::createUuid().toByteArray(QUuid::Id128) + '.' + source.section('.', -1).toUtf8();
        CPLCopyFile(path_.constData(), source.toUtf8().constData());
    }
    ~UnpackedWorkbook() {
        if (copied_)
            VSIUnlink(path_.constData());
    }
    UnpackedWorkbook(const UnpackedWorkbook&) = delete;
    UnpackedWorkbook& operator=(const UnpackedWorkbook&) = delete;

    const char* path() const { return path_.constData(); }

private:
    QByteArray path_;
    bool copied_;
};

/// GDAL reads a sheet on first use, so its options stay set for as long as the workbook is open.
class SheetRecords final : public RecordSource {
public:
    SheetRecords(const QString& path, const Task& task) : file_(path, task), reading_(task) {
        const QStringList parts = zipMembers(QString::fromUtf8(file_.path()));
        constexpr double heldPerByte = 3; // GDAL holds every cell of a sheet.
        requireMemory(heldPerByte * unpackedBytes(parts, task), "Reading it", "Save its table as CSV.");
        for (const std::string driver : {"OGR_XLSX", "OGR_XLS", "OGR_ODS"}) {
            options_.emplace_back((driver + "_HEADERS").c_str(), "DISABLE", false);
            options_.emplace_back((driver + "_FIELD_TYPES").c_str(), "STRING", false);
        }
        workbook_.reset(GDALDataset::Open(
            parts.isEmpty() ? file_.path() : CancellableReading::nameOf(file_.path()).constData(), GDAL_OF_VECTOR));
        task.checkCancelled();
        if (!workbook_ || workbook_->GetLayerCount() == 0)
            throw InputError("It is not a workbook with data, or is damaged. Save it again, or as CSV.");
    }

    std::vector<std::string> sheetNames() const {
        std::vector<std::string> names;
        for (OGRLayer* sheet : workbook_->GetLayers())
            names.emplace_back(sheet->GetName());
        return names;
    }

    void startSheet(const std::string& name) {
        sheet_ = workbook_->GetLayerByName(name.c_str());
        if (sheet_ == nullptr)
            throw InputError(text("It has no sheet '", name, "'. Choose from ", quotedList(sheetNames()), "."));
        sheet_->ResetReading();
    }

    bool next(Record& cells) override {
        row_.reset(sheet_->GetNextFeature());
        reading_.task().checkCancelled();
        if (!row_)
            return false;
        texts_.clear();
        for (int i = 0; i < row_->GetFieldCount(); ++i)
            texts_.emplace_back(trimmed(row_->GetFieldAsString(i)));
        cells.assign(texts_.begin(), texts_.end());
        return true;
    }

    std::int64_t line() const override { return row_ ? row_->GetFID() : 0; }

private:
    UnpackedWorkbook file_;
    CancellableReading reading_;
    std::list<CPLConfigOptionSetter> options_;
    GDALDatasetUniquePtr workbook_;
    OGRLayer* sheet_ = nullptr;
    OGRFeatureUniquePtr row_;
    std::vector<std::string> texts_;
};

bool sheetHasHeader(SheetRecords& records, const std::string& sheet, const NameTest& isExpectedName) {
    records.startSheet(sheet);
    Record cells;
    for (int row = 0; row < 200 && records.next(cells); ++row) {
        if (std::count_if(cells.begin(), cells.end(), isExpectedName) > 1)
            return true;
    }
    return false;
}

} // namespace

std::unique_ptr<RecordSource> openSheet(const QString& path, const QString& sheet, const NameTest& isExpectedName,
                                        const Task& task) {
    auto records = std::make_unique<SheetRecords>(path, task);
    std::string chosen = sheet.toStdString();
    if (chosen.empty()) {
        const std::vector<std::string> names = records->sheetNames();
        std::vector<std::string> tables;
        std::copy_if(names.begin(), names.end(), std::back_inserter(tables),
                     [&](const std::string& name) { return sheetHasHeader(*records, name, isExpectedName); });
        chosen = tables.empty() ? names.front() : tables.front();
        if (tables.size() > 1)
            task.warning(text("The sheets ", quotedList(tables), " all hold tables, and only the first is read. To ",
                              "choose, add |layername=SHEET to the path."));
    }
    records->startSheet(chosen);
    task.info(text("The table is the sheet '", chosen, "'."));
    return records;
}

} // namespace aerofuse
