#pragma once

#include "core/io/raster/stack_writer.h"
#include "core/io/staging/disk_space.h"

class GDALMDArray;

namespace aerofuse {

/// A stack as CF NetCDF-4: one variable by time, y and x. It is complete once this is destroyed. The functions return
/// false where GDAL fails.
class NetcdfStack {
public:
    /// Throws an InputError for rotated cells, which CF's axes cannot describe.
    bool create(const std::string& path, const StackHeader& header);
    /// The tile's rows start `rowLength` cells apart.
    bool write(int band, const Window& tile, const float* cells, int rowLength);

    /// The bands' descriptions, which GDAL does not keep in this format. The result is empty unless this class wrote
    /// the file.
    static std::vector<std::string> labelsOf(GDALDatasetH dataset);

    /// Returns whether this class wrote the file, and it can still be opened as a stack without an import.
    static bool wrote(const std::string& path);

private:
    bool hasRoomToClose() const;

    RasterHandle dataset_;
    std::shared_ptr<GDALMDArray> values_;
    std::optional<DiskReserve> reserve_; ///< Declared after the file, so it is released before that closes.
    std::vector<std::size_t> stepOfBand_;
};

} // namespace aerofuse
