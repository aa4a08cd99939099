#pragma once

#include "core/regrid/mask.h"

#include <memory>

struct GEOSGeom_t;

namespace aerofuse {

/// Part of the globe, as valid polygons between longitudes −180 and 180 whose edges are straight in longitude and
/// latitude. Cheap to copy; a region and its copies are for one thread at a time.
class Region {
public:
    Region();
    /// From longitudes and latitudes, which may run past ±180. An outline that crosses itself is repaired.
    explicit Region(const Polygon& polygon);
    static Region unionOf(const std::vector<Region>& regions);

    Region intersection(const Region& other) const;

    bool isEmpty() const;
    /// Closed rings: outer ones anticlockwise, and holes clockwise.
    std::vector<Polygon> polygons() const;
    double areaKm2() const;
    Box box() const;
    /// As a multipolygon in well-known binary.
    std::vector<unsigned char> wkb() const;

private:
    /// Takes ownership, and keeps only the polygons.
    explicit Region(GEOSGeom_t* geometry);
    static Region inside(const Ring& ring);

    std::shared_ptr<const GEOSGeom_t> geometry_;
};

/// What lies between two ground distances of a longitude and latitude. The inner one may be 0.
Region bufferAround(Point lonLat, double outerKm, double innerKm);

} // namespace aerofuse
