#pragma once

#include "harness.h"

#include <QPointF>
#include <QTemporaryDir>

#include <functional>

namespace aerofuse::test {

/// Writes layers from shapes in metres east and north of an origin, by PROJ's azimuthal equidistant projection, which
/// keeps distances from that origin.
class GroundScene {
public:
    /// Layers are written in `crs`; with an empty one, they have none.
    explicit GroundScene(QPointF originLonLat = {10, 50}, QString crs = "EPSG:4326");

    QString path(const QString& name) const { return folder_.filePath(name); }
    /// The CRS whose coordinates are those metres.
    QString localCrs() const;

    /// A GeoPackage with the fields `amount` (10, 20, …) and `kind` ('a', 'b', …). Straight edges get a vertex every
    /// 200 m, so that they keep their course in any CRS.
    QString layer(const QString& name, const QStringList& wkts) const;
    /// A layer of points, with the field `site` (A, B, …).
    QString sites(const std::vector<QPointF>& metres = {{0, 0}}) const;
    /// A GeoTIFF in the layers' CRS, with 120 × 120 cells of about 25 m around the origin, which is a cell's corner.
    /// `valueAt` takes a cell's columns east and rows north of the origin.
    QString raster(const QString& name, const std::function<double(double, double)>& valueAt) const;

    /// From a WKT in WGS 84 to its area in m² on the local projection.
    double localArea(const QString& wkt) const;

private:
    QString write(const QString& name, const QStringList& wkts, bool areSites) const;

    QTemporaryDir folder_;
    QPointF origin_;
    QString crs_;
};

/// Adds the columns `origin` and `crs`, and a row for each of degrees, Web Mercator, UTM and feet at 0° north, at 70°
/// north and on the antimeridian.
void addSceneRows();

QString boxWkt(double west, double south, double east, double north);

} // namespace aerofuse::test
