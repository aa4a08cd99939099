#pragma once

#include <QStringList>
#include <QVariantMap>

#include <array>
#include <memory>
#include <vector>

class QgsProcessingAlgorithm;
class QgsProcessingContext;

/// Runs algorithms as qgis_process does, and reads their outputs without the code under test. The helpers throw
/// std::runtime_error where a file cannot be read or written, which fails the test.
namespace aerofuse::test {

/// A table's rows by column name. NULL is an invalid QVariant. A row with a geometry also has `$wkt`, and `$x` and
/// `$y` for its centroid, in the layer's CRS.
using Rows = std::vector<QVariantMap>;

struct Outcome {
    bool ok = false;
    QString error; ///< Empty after a success.
    QVariantMap results;
    QString log;                                   ///< Every message, warnings included, one per line.
    QString warnings;                              ///< One per line.
    std::shared_ptr<QgsProcessingContext> context; ///< Owns the run's temporary layers.

    /// The table that an output names, be it a file or a temporary layer.
    Rows rows(const QString& output) const;
};

/// Starts QGIS, with a private profile, unless it is running. The other helpers call it themselves.
void startQgis();

/// `id` is the name without the provider, such as "match". With `cancelAtPercent` from 0 to 100, the user cancels
/// once progress reaches it.
Outcome runAlgorithm(const QString& id, const QVariantMap& parameters, double cancelAtPercent = -1);
/// For an algorithm that is not in the catalogue.
Outcome runAlgorithm(const QgsProcessingAlgorithm& prototype, const QVariantMap& parameters,
                     double cancelAtPercent = -1);

/// Returns `path`.
QString writeText(const QString& path, const QByteArray& content);
QByteArray readBytes(const QString& path);
/// The names in a folder, hidden ones included, sorted.
QStringList folderEntries(const QString& folder);

/// `source` is a path, or "path|layername=name".
Rows readRows(const QString& source);

struct RasterContent {
    int columns = 0;
    int rows = 0;
    std::array<double, 6> geotransform{};
    QString crs;                            ///< Such as "EPSG:4326", or WKT where there is no code.
    QVariantMap metadata;                   ///< The dataset's default domain.
    QStringList descriptions;               ///< One per band.
    QStringList units;                      ///< One per band.
    std::vector<std::vector<double>> bands; ///< Row by row, with NaN for no data.

    /// All counted from 0.
    double at(int band, int column, int row) const { return bands.at(band).at(row * columns + column); }
};
RasterContent readRaster(const QString& path);

} // namespace aerofuse::test

#define VERIFY_SUCCEEDED(outcome) QVERIFY2((outcome).ok, qPrintable((outcome).error))
