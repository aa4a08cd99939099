#include "raster_fixture.h"

#include "harness.h"

#include <gdal_priv.h>

#include <stdexcept>

namespace aerofuse::test {

QString RasterFixture::write(const QString& path) const {
    startQgis();
    const int rows = static_cast<int>(bands.front().size()) / columns;
    const GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
        path.toUtf8(), columns, rows, static_cast<int>(bands.size()), type, nullptr));
    if (!dataset)
        throw std::runtime_error("The test cannot create '" + path.toStdString() + "'.");
    dataset->SetGeoTransform(std::array(geotransform).data());
    if (OGRSpatialReference system; !crs.isEmpty() && system.SetFromUserInput(crs.toUtf8()) == OGRERR_NONE)
        dataset->SetSpatialRef(&system);
    for (auto item = metadata.begin(); item != metadata.end(); ++item)
        dataset->SetMetadataItem(item.key().toUtf8(), item.value().toUtf8());
    for (int index = 0; index < dataset->GetRasterCount(); ++index) {
        GDALRasterBand& band = *dataset->GetRasterBand(index + 1);
        band.SetDescription(descriptions.value(index).toUtf8());
        if (adjustBand)
            adjustBand(GDALRasterBand::ToHandle(&band));
        std::vector<double> cells = bands[index];
        if (band.RasterIO(GF_Write, 0, 0, columns, rows, cells.data(), columns, rows, GDT_Float64, 0, 0) != CE_None)
            throw std::runtime_error("The test cannot fill '" + path.toStdString() + "'.");
    }
    return path;
}

} // namespace aerofuse::test
