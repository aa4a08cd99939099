#include "core/io/grids/array_file.h"

#include "core/base/errors.h"
#include "core/base/lists.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/gdal/gdal_support.h"

#include <gdal_priv.h>

#include <algorithm>
#include <array>

namespace aerofuse {
namespace {

[[noreturn]] void throwDamaged(const GdalFailures& failures) {
    throw FileError(text(failures.reason(), ". The file may be truncated or damaged; fetch or write it again."));
}

void collectArrays(const GDALGroup& group, const FileAttributes& file, std::vector<FileArray>& arrays) {
    const std::array<const char*, 2> withScalars{"SHOW_ZERO_DIM=YES", nullptr};
    for (const std::string& name : group.GetMDArrayNames(withScalars.data())) {
        if (std::shared_ptr<GDALMDArray> array = group.OpenMDArray(name))
            arrays.emplace_back(std::move(array), file);
    }
    for (const std::string& name : group.GetGroupNames()) {
        if (const std::shared_ptr<GDALGroup> inner = group.OpenGroup(name))
            collectArrays(*inner, file, arrays);
    }
}

} // namespace

FileArray::FileArray(std::shared_ptr<GDALMDArray> array, const FileAttributes& file)
    : array_(std::move(array)), file_(file), name_(array_->GetName()) {
    owner_ = array_;
    for (const std::shared_ptr<GDALDimension>& dimension : array_->GetDimensions())
        axes_.push_back({dimension->GetName(), static_cast<std::size_t>(dimension->GetSize())});
}

int FileArray::axisNamed(const std::string& name) const {
    const auto found = std::find_if(axes_.begin(), axes_.end(), [&](const Axis& axis) { return axis.name == name; });
    return found == axes_.end() ? -1 : static_cast<int>(found - axes_.begin());
}

std::size_t FileArray::size() const {
    return array_->GetTotalElementsCount();
}

bool FileArray::isNumeric() const {
    return array_->GetDataType().GetClass() == GEDTC_NUMERIC;
}

std::string FileArray::crs() const {
    const GdalFailures ofAnUnknownOne;
    const std::shared_ptr<OGRSpatialReference> system = array_->GetSpatialRef();
    return system && !system->IsEmpty() ? wktOf(*system) : "";
}

double FileArray::crsUnit() const {
    const GdalFailures ofAnUnknownOne;
    const std::shared_ptr<OGRSpatialReference> system = array_->GetSpatialRef();
    return system ? system->GetLinearUnits() : 1;
}

Packing FileArray::packing() const {
    return packingOf(*this, file_, array_->GetDataType().GetNumericDataType());
}

std::vector<double> FileArray::stored(const Index& start, const Index& count) const {
    double claimed = 1; // A damaged file's sizes could overflow an integer.
    for (const std::size_t length : count)
        claimed *= static_cast<double>(length);
    requireMemory(2 * sizeof(double) * claimed, text("Reading '", name_, "'"),
                  "Cut the file, or fetch it again if it is damaged.");
    const auto cells = static_cast<std::size_t>(claimed);
    std::vector<double> values(cells);
    if (cells == 0)
        return values;
    if (!isNumeric())
        throw InputError(text("'", name_, "' holds text, not numbers."));
    // The array is read in its own type, because drivers then read it in one piece.
    const GDALExtendedDataType& type = array_->GetDataType();
    std::vector<char> bytes(cells * type.GetSize());
    const std::vector<GUInt64> first(start.begin(), start.end());
    const GdalFailures failures;
    if (!array_->Read(first.data(), count.data(), nullptr, nullptr, type, bytes.data()))
        throwDamaged(failures);
    GDALCopyWords64(bytes.data(), type.GetNumericDataType(), static_cast<int>(type.GetSize()), values.data(),
                    GDT_Float64, sizeof(double), static_cast<GPtrDiff_t>(cells));
    return values;
}

std::vector<double> FileArray::values() const {
    return firstValues(listOf(axes_, &Axis::size));
}

std::vector<double> FileArray::firstValues(const Index& count) const {
    std::vector<double> block = stored(Index(count.size()), count);
    packing().unpack(block);
    return block;
}

std::vector<std::string> FileArray::texts() const {
    std::vector<std::string> all;
    if (axes_.size() == 2 && isNumeric()) {
        for (std::size_t row = 0; row < axes_[0].size; ++row) {
            const std::vector<double> letters = stored({row, 0}, {1, axes_[1].size});
            all.emplace_back(letters.begin(), letters.end());
        }
    } else if (axes_.size() == 1 && array_->GetDataType().GetClass() == GEDTC_STRING) {
        const GdalFailures failures;
        for (GUInt64 row = 0; row < axes_[0].size; ++row) {
            char* entry = nullptr;
            const std::size_t one = 1;
            if (!array_->Read(&row, &one, nullptr, nullptr, array_->GetDataType(), static_cast<void*>(&entry)))
                throwDamaged(failures);
            all.push_back(takeGdalText(entry));
        }
    }
    return all;
}

ArrayFile::ArrayFile(const std::string& path, FileKind kind) {
    const GdalFailures failures;
    // Without the prefix, a NetCDF-4 file with an unusual name goes to the HDF5 driver, which knows no conventions.
    const std::string name = kind == FileKind::hdf4 ? path : "NETCDF:\"" + path + "\"";
    dataset_.reset(GDALDataset::Open(name.c_str(), GDAL_OF_MULTIDIM_RASTER | GDAL_OF_VERBOSE_ERROR), RasterCloser());
    const std::shared_ptr<GDALGroup> root = dataset_ ? dataset_->GetRootGroup() : nullptr;
    if (!root)
        throw FileError("it cannot be opened. The file may be truncated or damaged; fetch or write it again.");
    owner_ = root;
    collectArrays(*root, *this, arrays_);
}

const FileArray* ArrayFile::find(const std::string& name) const {
    const FileArray* found = nullptr;
    for (const FileArray& array : arrays_) {
        if (array.name() == name)
            return &array;
        if (found == nullptr && sameName(array.name(), name))
            found = &array;
    }
    return found;
}

} // namespace aerofuse
