#include "core/shapes/region.h"

#include "core/base/errors.h"
#include "core/shapes/ground.h"
#include "core/shapes/paths.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <algorithm>

namespace aerofuse {
namespace {

struct GeosContext {
    GeosContext() {
        const auto record = [](const char* message, void* into) { *static_cast<std::string*>(into) = message; };
        GEOSContext_setErrorMessageHandler_r(handle, record, &error);
    }
    ~GeosContext() { GEOS_finish_r(handle); }
    GeosContext(const GeosContext&) = delete;
    GeosContext& operator=(const GeosContext&) = delete;

    GEOSContextHandle_t handle = GEOS_init_r();
    std::string error;
};

GeosContext& geosContext() {
    thread_local GeosContext context;
    return context;
}

GEOSContextHandle_t geos() {
    return geosContext().handle;
}

template <class Result>
Result* madeByGeos(Result* result) {
    if (result == nullptr)
        throw NumericalError("A polygon could not be processed (" + geosContext().error +
                             "). Run QGIS's Fix geometries on the layer, and try again.");
    return result;
}

struct GeosDeleter {
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos(), geometry); }
};
using OwnedGeometry = std::unique_ptr<GEOSGeometry, GeosDeleter>;

/// Each ring has at least three vertices.
OwnedGeometry geosPolygon(const Polygon& polygon, double eastwards = 0) {
    std::vector<GEOSGeometry*> rings;
    for (const Ring& ring : polygon) {
        const Path path = closedPath(ring);
        GEOSCoordSequence* sequence = madeByGeos(GEOSCoordSeq_create_r(geos(), path.size(), 2));
        for (unsigned i = 0; i < path.size(); ++i)
            GEOSCoordSeq_setXY_r(geos(), sequence, i, path[i].x + eastwards, path[i].y);
        rings.push_back(madeByGeos(GEOSGeom_createLinearRing_r(geos(), sequence)));
    }
    return OwnedGeometry(madeByGeos(GEOSGeom_createPolygon_r(geos(), rings[0], rings.data() + 1, rings.size() - 1)));
}

void clonePolygonsOf(const GEOSGeometry* geometry, std::vector<GEOSGeometry*>& polygons) {
    const int type = GEOSGeomTypeId_r(geos(), geometry);
    if (type == GEOS_POLYGON && GEOSisEmpty_r(geos(), geometry) == 0) {
        polygons.push_back(GEOSGeom_clone_r(geos(), geometry));
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos(), geometry); ++i)
            clonePolygonsOf(GEOSGetGeometryN_r(geos(), geometry, i), polygons);
    }
}

Ring orientedRing(const GEOSGeometry* geometry, bool anticlockwise) {
    const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(geos(), geometry);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos(), sequence, &size);
    Ring ring(size);
    for (unsigned i = 0; i < size; ++i)
        GEOSCoordSeq_getXY_r(geos(), sequence, i, &ring[i].x, &ring[i].y);
    if ((signedArea(ring) > 0) != anticlockwise)
        std::reverse(ring.begin(), ring.end());
    return ring;
}

bool enclosesGround(const Ring& ring) {
    return closedPath(ring).size() > 3;
}

bool isWithinOneTurn(const Ring& ring) {
    return std::all_of(ring.begin(), ring.end(), [](Point vertex) { return std::abs(vertex.x) <= 180; });
}

} // namespace

Region::Region() : Region(GEOSGeom_createEmptyPolygon_r(geos())) {}

Region::Region(GEOSGeometry* geometry) {
    const OwnedGeometry given(madeByGeos(geometry));
    std::vector<GEOSGeometry*> polygons;
    clonePolygonsOf(given.get(), polygons);
    geometry_ = OwnedGeometry(
        madeByGeos(GEOSGeom_createCollection_r(geos(), GEOS_MULTIPOLYGON, polygons.data(), polygons.size())));
}

Region::Region(const Polygon& polygon) {
    if (std::all_of(polygon.begin(), polygon.end(),
                    [](const Ring& ring) { return enclosesGround(ring) && isWithinOneTurn(ring); })) {
        if (OwnedGeometry plain = geosPolygon(polygon); GEOSisValid_r(geos(), plain.get()) == 1) {
            *this = Region(plain.release());
            return;
        }
    }
    std::vector<Region> holes;
    for (std::size_t i = 1; i < polygon.size(); ++i)
        holes.push_back(inside(polygon[i]));
    *this = Region(GEOSDifference_r(geos(), inside(polygon.front()).geometry_.get(), unionOf(holes).geometry_.get()));
}

Region Region::inside(const Ring& ring) {
    if (!enclosesGround(ring))
        return {};
    const Region globe(geosPolygon({{{-180, -90}, {180, -90}, {180, 90}, {-180, 90}}}).release());
    const Box box = boxAround(ring);
    std::vector<Region> turns;
    for (int turn = static_cast<int>(std::floor((box.west + 180) / 360)); 360 * turn - 180 < box.east; ++turn) {
        const Region valid(GEOSMakeValid_r(geos(), geosPolygon({ring}, -360.0 * turn).get()));
        turns.push_back(valid.intersection(globe));
    }
    return unionOf(turns);
}

Region Region::unionOf(const std::vector<Region>& regions) {
    if (regions.size() <= 1)
        return regions.empty() ? Region() : regions.front();
    std::vector<GEOSGeometry*> polygons;
    for (const Region& region : regions)
        clonePolygonsOf(region.geometry_.get(), polygons);
    const OwnedGeometry all(
        madeByGeos(GEOSGeom_createCollection_r(geos(), GEOS_GEOMETRYCOLLECTION, polygons.data(), polygons.size())));
    return Region(GEOSUnaryUnion_r(geos(), all.get()));
}

Region Region::intersection(const Region& other) const {
    return Region(GEOSIntersection_r(geos(), geometry_.get(), other.geometry_.get()));
}

bool Region::isEmpty() const {
    return GEOSisEmpty_r(geos(), geometry_.get()) != 0;
}

std::vector<Polygon> Region::polygons() const {
    std::vector<Polygon> all(GEOSGetNumGeometries_r(geos(), geometry_.get()));
    for (int i = 0; i < sizeOf(all); ++i) {
        const GEOSGeometry* polygon = GEOSGetGeometryN_r(geos(), geometry_.get(), i);
        all[i].push_back(orientedRing(GEOSGetExteriorRing_r(geos(), polygon), true));
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos(), polygon); ++hole)
            all[i].push_back(orientedRing(GEOSGetInteriorRingN_r(geos(), polygon, hole), false));
    }
    return all;
}

double Region::areaKm2() const {
    double area = 0;
    for (const Polygon& polygon : polygons()) {
        for (const Ring& ring : polygon)
            area += groundAreaKm2(ring);
    }
    return area;
}

Box Region::box() const {
    Box box;
    if (!isEmpty()) {
        GEOSGeom_getXMin_r(geos(), geometry_.get(), &box.west);
        GEOSGeom_getYMin_r(geos(), geometry_.get(), &box.south);
        GEOSGeom_getXMax_r(geos(), geometry_.get(), &box.east);
        GEOSGeom_getYMax_r(geos(), geometry_.get(), &box.north);
    }
    return box;
}

std::vector<unsigned char> Region::wkb() const {
    GEOSWKBWriter* writer = madeByGeos(GEOSWKBWriter_create_r(geos()));
    std::size_t size = 0;
    unsigned char* bytes = GEOSWKBWriter_write_r(geos(), writer, geometry_.get(), &size);
    GEOSWKBWriter_destroy_r(geos(), writer);
    std::vector<unsigned char> copy(size);
    std::copy_n(madeByGeos(bytes), size, copy.begin());
    GEOSFree_r(geos(), bytes);
    return copy;
}

Region bufferAround(Point lonLat, double outerKm, double innerKm) {
    constexpr int vertices = 180;
    const GroundPlane plane(lonLat);
    Polygon outline{plane.disc(outerKm, vertices)};
    if (innerKm > 0)
        outline.push_back(plane.disc(innerKm, vertices));
    return Region(outline);
}

} // namespace aerofuse
