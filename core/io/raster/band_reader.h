#pragma once

#include "core/io/gdal/gdal_support.h"
#include "core/io/raster/gdal_stack.h"

#include <cstdint>

namespace aerofuse {

/// No real value is this large, but the fill values of NetCDF, IOAPI and GIS programs are.
inline constexpr double largestValue = 1e30;

/// Reads cells as they are stored, without unpacking. Throws a FileError that names `path`.
void readCells(GDALRasterBandH band, const Window& window, void* cells, GDALDataType type, const std::string& path);

/// Reads a raster's cells as the numbers that they stand for: unpacked, and NaN where missing. Use it on one thread at
/// a time.
class BandReader {
public:
    explicit BandReader(RasterSource source);

    /// `number` counts from 1. Throws a FileError for a damaged file.
    void read(int number, const Window& window, double* values);

private:
    void applyMask(GDALRasterBandH band, const Window& window, double* values) const;
    void limitCache();

    RasterSource source_;
    RasterHandle dataset_;
    std::int64_t cached_ = 0; ///< What its reads have added to GDAL's cache since the last flush.
    std::int64_t largestRead_ = 0;
};

} // namespace aerofuse
