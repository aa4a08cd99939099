#include "algorithms/io/raster/gdal_support.h"

#include "core/base/errors.h"
#include "core/base/text.h"

namespace aerofuse {

RasterHandle openRaster(const std::string& path) {
    const GdalFailures failures;
    RasterHandle dataset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr));
    if (!dataset)
        throw FileError(text("Cannot open the raster '", path, "': ", failures.reason(),
                             ". Give the path of a raster file, such as a GeoTIFF, or a layer of the project."));
    return dataset;
}

GdalFailures::GdalFailures() {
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
}

} // namespace aerofuse
