#include "harness.h"

#include "algorithms/catalogue.h"

#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <gdal_priv.h>

#include <QDir>
#include <QTemporaryDir>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace aerofuse::test {
namespace {

class OutcomeRecorder final : public QgsProcessingFeedback {
public:
    explicit OutcomeRecorder(Outcome& outcome) : QgsProcessingFeedback(false), outcome_(outcome) {}

    void pushInfo(const QString& message) override { outcome_.log += message + '\n'; }
    void pushWarning(const QString& message) override {
        pushInfo(message);
        outcome_.warnings += message + '\n';
    }
    void reportError(const QString& message, bool /*fatal*/) override { pushWarning(message); }

private:
    Outcome& outcome_;
};

[[noreturn]] void throwUnusable(const QString& path) {
    throw std::runtime_error("The test cannot open '" + path.toStdString() + "'.");
}

Rows rowsOfLayer(const QgsVectorLayer& layer) {
    Rows rows;
    QgsFeatureIterator features = layer.getFeatures();
    for (QgsFeature feature; features.nextFeature(feature);) {
        QVariantMap& row = rows.emplace_back();
        for (const QString& name : layer.fields().names())
            row[name] = feature.attribute(name).isNull() ? QVariant() : feature.attribute(name);
        if (feature.hasGeometry()) {
            const QgsPointXY centre = feature.geometry().centroid().asPoint();
            row["$wkt"] = feature.geometry().asWkt();
            row["$x"] = centre.x();
            row["$y"] = centre.y();
        }
    }
    return rows;
}

std::vector<double> cellsOfBand(GDALRasterBand& band) {
    const int columns = band.GetXSize();
    const int rows = band.GetYSize();
    std::vector<double> cells(static_cast<std::size_t>(columns) * rows);
    if (band.RasterIO(GF_Read, 0, 0, columns, rows, cells.data(), columns, rows, GDT_Float64, 0, 0) != CE_None)
        throwUnusable(band.GetDataset()->GetDescription());
    int hasNoData = 0;
    const double noData = band.GetNoDataValue(&hasNoData);
    if (hasNoData != 0)
        std::replace(cells.begin(), cells.end(), noData, std::nan(""));
    return cells;
}

} // namespace

void startQgis() {
    if (QCoreApplication::instance() != nullptr)
        return;
    static const QTemporaryDir profile;
    static int argumentCount = 0;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QGIS_CUSTOM_CONFIG_PATH", profile.path().toUtf8());
    new QgsApplication(argumentCount, nullptr, false, profile.path()); // Lives as long as the process.
    QgsApplication::setPrefixPath(AEROFUSE_QGIS_PREFIX, true);
    QgsApplication::initQgis();
}

Outcome runAlgorithm(const QString& id, const QVariantMap& parameters, double cancelAtPercent) {
    startQgis();
    for (const auto& algorithm : createAlgorithms()) {
        if (algorithm->name() == id)
            return runAlgorithm(*algorithm, parameters, cancelAtPercent);
    }
    throw std::runtime_error("There is no algorithm '" + id.toStdString() + "'.");
}

Outcome runAlgorithm(const QgsProcessingAlgorithm& prototype, const QVariantMap& parameters, double cancelAtPercent) {
    startQgis();
    Outcome outcome;
    outcome.context = std::make_shared<QgsProcessingContext>();
    const std::unique_ptr<QgsProcessingAlgorithm> algorithm(prototype.create());
    if (!algorithm->checkParameterValues(parameters, *outcome.context, &outcome.error))
        return outcome;

    OutcomeRecorder feedback(outcome);
    if (cancelAtPercent == 0)
        feedback.cancel();
    QObject::connect(&feedback, &QgsFeedback::progressChanged, [&](double percent) {
        if (cancelAtPercent > 0 && percent >= cancelAtPercent)
            feedback.cancel();
    });
    try {
        outcome.results = algorithm->run(parameters, *outcome.context, &feedback, &outcome.ok, {}, false);
    } catch (const QgsProcessingException& error) {
        outcome.error = error.what();
    }
    return outcome;
}

Rows Outcome::rows(const QString& output) const {
    const QString source = results.value(output).toString();
    const auto* temporary = qobject_cast<QgsVectorLayer*>(context->temporaryLayerStore()->mapLayer(source));
    return temporary != nullptr ? rowsOfLayer(*temporary) : readRows(source);
}

QString writeText(const QString& path, const QByteArray& content) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size())
        throwUnusable(path);
    return path;
}

QByteArray readBytes(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throwUnusable(path);
    return file.readAll();
}

QStringList folderEntries(const QString& folder) {
    return QDir(folder).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

Rows readRows(const QString& source) {
    startQgis();
    const QgsVectorLayer layer(source, "rows", "ogr");
    if (!layer.isValid())
        throwUnusable(source);
    return rowsOfLayer(layer);
}

RasterContent readRaster(const QString& path) {
    startQgis();
    const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_RASTER));
    if (!dataset)
        throwUnusable(path);
    RasterContent raster;
    raster.columns = dataset->GetRasterXSize();
    raster.rows = dataset->GetRasterYSize();
    dataset->GetGeoTransform(raster.geotransform.data());
    raster.crs = dataset->GetProjectionRef();
    if (const OGRSpatialReference* crs = dataset->GetSpatialRef(); crs && crs->GetAuthorityCode(nullptr))
        raster.crs = QString("%1:%2").arg(crs->GetAuthorityName(nullptr), crs->GetAuthorityCode(nullptr));
    for (CSLConstList item = dataset->GetMetadata(); item != nullptr && *item != nullptr; ++item)
        raster.metadata[QString(*item).section('=', 0, 0)] = QString(*item).section('=', 1);
    for (GDALRasterBand* band : dataset->GetBands()) {
        raster.descriptions.append(band->GetDescription());
        raster.units.append(band->GetUnitType());
        raster.bands.push_back(cellsOfBand(*band));
    }
    return raster;
}

} // namespace aerofuse::test
