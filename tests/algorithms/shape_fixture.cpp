#include "shape_fixture.h"

#include "raster_fixture.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QFile>
#include <QtTest/QTest>

#include <cmath>
#include <stdexcept>

namespace aerofuse::test {
namespace {

OGRSpatialReference systemNamed(const QString& name) {
    OGRSpatialReference system;
    system.SetFromUserInput(qPrintable(name));
    system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

class WktTransform {
public:
    WktTransform(const QString& from, const QString& to)
        : from_(systemNamed(from)), to_(systemNamed(to)), transform_(OGRCreateCoordinateTransformation(&from_, &to_)) {}

    OGRGeometryUniquePtr operator()(const QString& wkt, double longestEdge = 0) const {
        OGRGeometry* parsed = nullptr;
        OGRGeometryFactory::createFromWkt(qPrintable(wkt), nullptr, &parsed);
        OGRGeometryUniquePtr geometry(parsed);
        if (geometry && longestEdge > 0 && geometry->hasCurveGeometry() == 0)
            geometry->segmentize(longestEdge);
        if (!geometry || geometry->transform(transform_.get()) != OGRERR_NONE)
            throw std::runtime_error("Cannot transform " + wkt.toStdString());
        geometry->assignSpatialReference(nullptr);
        return geometry;
    }

private:
    OGRSpatialReference from_;
    OGRSpatialReference to_;
    std::unique_ptr<OGRCoordinateTransformation> transform_;
};

} // namespace

GroundScene::GroundScene(QPointF originLonLat, QString crs) : origin_(originLonLat), crs_(std::move(crs)) {
    startQgis();
}

QString GroundScene::localCrs() const {
    return QString("+proj=aeqd +lon_0=%1 +lat_0=%2 +datum=WGS84 +units=m")
        .arg(origin_.x(), 0, 'f', 6)
        .arg(origin_.y(), 0, 'f', 6);
}

QString GroundScene::write(const QString& name, const QStringList& wkts, bool areSites) const {
    QString file = path(name + ".gpkg");
    QFile::remove(file);
    const GDALDatasetUniquePtr dataset(
        GetGDALDriverManager()->GetDriverByName("GPKG")->Create(qPrintable(file), 0, 0, 0, GDT_Unknown, nullptr));
    const QString crs = crs_ == "local" || crs_.isEmpty() ? localCrs() : crs_;
    const WktTransform transform(localCrs(), crs);
    OGRSpatialReference system = systemNamed(crs);
    OGRLayer* layer = dataset->CreateLayer(qPrintable(name), crs_.isEmpty() ? nullptr : &system,
                                           transform(wkts.front())->getGeometryType());
    OGRFieldDefn label(areSites ? "site" : "kind", OFTString);
    OGRFieldDefn amount("amount", OFTReal);
    bool written = layer->CreateField(&label) == OGRERR_NONE && layer->CreateField(&amount) == OGRERR_NONE;
    for (int i = 0; i < wkts.size(); ++i) {
        OGRFeature feature(layer->GetLayerDefn());
        feature.SetField(0, std::string(1, static_cast<char>((areSites ? 'A' : 'a') + i)).c_str());
        feature.SetField(1, 10.0 * (i + 1));
        feature.SetGeometryDirectly(transform(wkts[i], 200).release());
        written = written && layer->CreateFeature(&feature) == OGRERR_NONE;
    }
    if (!written)
        throw std::runtime_error("Cannot write " + file.toStdString());
    return file;
}

QString GroundScene::layer(const QString& name, const QStringList& wkts) const {
    return write(name, wkts, false);
}

QString GroundScene::sites(const std::vector<QPointF>& metres) const {
    QStringList wkts;
    for (const QPointF& point : metres)
        wkts.append(QString("POINT(%1 %2)").arg(point.x()).arg(point.y()));
    return write("sites", wkts, true);
}

QString GroundScene::raster(const QString& name, const std::function<double(double, double)>& valueAt) const {
    constexpr int half = 60;
    RasterFixture fixture;
    fixture.crs = crs_ == "local" ? localCrs() : crs_;
    const WktTransform transform(localCrs(), fixture.crs);
    const OGRPoint origin = *transform("POINT(0 0)")->toPoint();
    const double width = origin.getX() - transform("POINT(-25 0)")->toPoint()->getX();
    const double height = transform("POINT(0 25)")->toPoint()->getY() - origin.getY();
    fixture.columns = 2 * half;
    fixture.geotransform = {origin.getX() - half * width, width, 0, origin.getY() + half * height, 0, -height};
    fixture.bands = {{}};
    for (int row = 0; row < 2 * half; ++row) {
        for (int column = 0; column < 2 * half; ++column)
            fixture.bands[0].push_back(valueAt(column + 0.5 - half, half - row - 0.5));
    }
    return fixture.write(path(name + ".tif"));
}

double GroundScene::localArea(const QString& wkt) const {
    return WktTransform("EPSG:4326", localCrs())(wkt)->toMultiPolygon()->get_Area();
}

void addSceneRows() {
    QTest::addColumn<QPointF>("origin");
    QTest::addColumn<QString>("crs");
    for (const QPointF origin : {QPointF(10, 0), QPointF(10, 70), QPointF(179.999, 70)}) {
        const QString utm = QString("+proj=utm +zone=%1 +datum=WGS84").arg(origin.x() > 100 ? 60 : 32);
        for (const QString& crs : {QString("EPSG:4326"), QString("EPSG:3857"), utm, utm + " +units=us-ft"})
            QTest::addRow("%g %g %s", origin.x(), origin.y(), qPrintable(crs)) << origin << crs;
    }
}

QString boxWkt(double west, double south, double east, double north) {
    return QString("POLYGON((%1 %2,%3 %2,%3 %4,%1 %4,%1 %2))").arg(west).arg(south).arg(east).arg(north);
}

} // namespace aerofuse::test
