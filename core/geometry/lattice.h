#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

namespace aerofuse {

struct Point {
    double x = 0;
    double y = 0;
};

/// A coordinate reference system. Safe to call from several threads.
class Projection {
public:
    virtual ~Projection() = default;
    /// In place, to and from WGS 84 longitude (x) and latitude (y). A point that cannot be transformed becomes NaN.
    virtual void toLonLat(std::vector<Point>& points) const = 0;
    virtual void fromLonLat(std::vector<Point>& points) const = 0;
    /// Whether x is a longitude, and so wraps around.
    virtual bool isGeographic() const = 0;
    /// Its WKT. Equal texts mean equal systems.
    virtual std::string definition() const = 0;
};

/// A block of cells.
struct Window {
    int column = 0;
    int row = 0;
    int columns = 0;
    int rows = 0;
};

/// Regular cells in one coordinate reference system.
struct Lattice {
    std::shared_ptr<const Projection> projection;
    /// x = a[0] + column·a[1] + row·a[2] and y = a[3] + column·a[4] + row·a[5], from the first cell's corner.
    std::array<double, 6> affine{};
    int columns = 0;
    int rows = 0;
};

} // namespace aerofuse
