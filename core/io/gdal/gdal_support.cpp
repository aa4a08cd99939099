#include "core/io/gdal/gdal_support.h"

#include "core/base/errors.h"
#include "core/base/text.h"

#include <ogr_spatialref.h>

#include <array>
#include <cstdint>
#if __has_include(<dlfcn.h>)
#include <dlfcn.h>
#endif

namespace aerofuse {
namespace {

/// The NetCDF library stops HDF5 from printing only on the thread that first uses it. On others, each look for an
/// optional attribute would fill the console. HDF5 is reached only through GDAL, and so is looked up by name.
void quietenHdf5() {
#if __has_include(<dlfcn.h>)
    using SetPrinter = int (*)(std::int64_t stack, void* printer, void* data);
    static const auto setPrinter = reinterpret_cast<SetPrinter>(dlsym(RTLD_DEFAULT, "H5Eset_auto2"));
    thread_local bool quiet = false;
    if (setPrinter != nullptr && !quiet)
        quiet = setPrinter(0, nullptr, nullptr) >= 0;
#endif
}

} // namespace

RasterHandle openRaster(const std::string& path) {
    const GdalFailures failures;
    RasterHandle dataset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr));
    if (!dataset)
        throw FileError(text("Cannot open the raster '", path, "': ", failures.reason(),
                             ". Give the path of a raster file, such as a GeoTIFF, or a layer of the project."));
    return dataset;
}

std::string takeGdalText(char* allocated) {
    const std::unique_ptr<char, void (*)(void*)> owner(allocated, VSIFree);
    return allocated != nullptr ? allocated : "";
}

std::string wktOf(const OGRSpatialReference& crs) {
    char* wkt = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
    crs.exportToWkt(&wkt, options.data());
    return takeGdalText(wkt);
}

OGRSpatialReference lonLatCrs() {
    OGRSpatialReference crs(SRS_WKT_WGS84_LAT_LONG);
    crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return crs;
}

GdalFailures::GdalFailures() {
    quietenHdf5();
    CPLPushErrorHandlerEx(record, this);
}

GdalFailures::~GdalFailures() {
    CPLPopErrorHandler();
}

std::string GdalFailures::reason() const {
    return any() ? first_.substr(0, first_.find_last_not_of(". \n") + 1) : "GDAL gives no reason";
}

void CPL_STDCALL GdalFailures::record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto& failures = *static_cast<GdalFailures*>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && !failures.any())
        failures.first_ = message;
    else if (level == CE_Warning && failures.warnings_.size() < 20)
        failures.warnings_.insert(message);
}

} // namespace aerofuse
