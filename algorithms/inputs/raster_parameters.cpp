#include "algorithms/inputs/raster_parameters.h"

#include "algorithms/framework/plain_value.h"
#include "algorithms/framework/qgis_compat.h"
#include "core/base/errors.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "core/io/probe/probe.h"
#include "core/io/staging/file_family.h"

#include <qgsprocessingcontext.h>
#include <qgsprocessingutils.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>

#include <QDir>

#include <cmath>

namespace aerofuse {
namespace {

RasterSource sourceOfLayer(const QgsMapLayer& layer) {
    const auto* raster = qobject_cast<const QgsRasterLayer*>(&layer);
    if (raster == nullptr || raster->providerType() != "gdal" || raster->dataProvider() == nullptr)
        throw InputError(text("The layer '", layer.name().toStdString(), "' is not a raster file. Save it as a ",
                              "GeoTIFF, and give that."));
    const QgsRasterDataProvider& file = *raster->dataProvider();
    RasterSource source{raster->source().toStdString()};
    if (raster->crs().isValid() && raster->crs() != file.crs())
        source.crs = compat::wktOf(raster->crs());
    for (const QgsRasterRange& range : file.userNoDataValues(1))
        source.nodata.emplace_back(std::isnan(range.min()) ? -infinity : range.min(),
                                   std::isnan(range.max()) ? infinity : range.max());
    return source;
}

void collectNamedRasters(const QString& words, QgsProcessingContext& context, std::vector<RasterSource>& sources) {
    if (words.isEmpty())
        return;
    const QFileInfo file(words);
    if (const QgsMapLayer* layer = QgsProcessingUtils::mapLayerFromString(
            words, context, /*allowLoadingNewLayers=*/false, QgsProcessingUtils::LayerHint::Raster)) {
        sources.push_back(sourceOfLayer(*layer));
    } else if (!file.exists() && words.contains(';')) {
        for (const QString& part : words.split(';'))
            collectNamedRasters(part.trimmed(), context, sources);
    } else {
        // Some raster formats are folders themselves, so one with no GeoTIFF is left to GDAL.
        const QFileInfoList inside =
            file.isDir() ? QDir(words).entryInfoList({"*.tif", "*.tiff"}, QDir::Files, QDir::Name) : QFileInfoList();
        for (const QFileInfo& entry : inside)
            sources.push_back({entry.filePath().toStdString()});
        if (inside.isEmpty())
            sources.push_back({words.toStdString()});
    }
}

void collectRasters(const QVariant& given, QgsProcessingContext& context, std::vector<RasterSource>& sources) {
    const QVariant value = plainValue(given, context);
    const int type = value.userType();
    if (type == QMetaType::QVariantList || type == QMetaType::QStringList) {
        for (const QVariant& entry : value.toList())
            collectRasters(entry, context, sources);
    } else if (const auto* layer = qobject_cast<QgsMapLayer*>(value.value<QObject*>())) {
        sources.push_back(sourceOfLayer(*layer));
    } else {
        collectNamedRasters(value.toString().trimmed(), context, sources);
    }
}

} // namespace

std::vector<RasterSource> readRasterSources(Run& run, const QString& name) {
    std::vector<RasterSource> sources;
    collectRasters(run.parameters().value(name), run.context(), sources);
    QStringList files;
    for (const RasterSource& source : sources) {
        run.outputs().protectInput(QString::fromStdString(source.path));
        files += filesBehind(QString::fromStdString(source.path));
    }
    requireHarmlessFiles(files, run.task());
    return sources;
}

} // namespace aerofuse
