#pragma once

#include <QMap>
#include <QStringList>

#include <gdal.h>

#include <array>
#include <functional>
#include <vector>

namespace aerofuse::test {

/// A small GeoTIFF, written without the code under test. By default its 3 × 3 cells of one degree cover 10 to 13°E
/// and 50 to 53°N.
struct RasterFixture {
    std::vector<std::vector<double>> bands{{1, 2, 3, 4, 5, 6, 7, 8, 9}}; ///< Row by row.
    QStringList descriptions;
    int columns = 3;
    std::array<double, 6> geotransform{10, 1, 0, 53, 0, -1};
    QString crs = "EPSG:4326"; ///< Empty for none.
    GDALDataType type = GDT_Float32;
    QMap<QString, QString> metadata;
    std::function<void(GDALRasterBandH)> adjustBand;

    /// Returns `path`.
    QString write(const QString& path) const;
};

} // namespace aerofuse::test
