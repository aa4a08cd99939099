#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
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
using ProjectionPtr = std::shared_ptr<const Projection>;

/// In place. A point that cannot be transformed becomes NaN.
void reproject(std::vector<Point>& points, const Projection& from, const Projection& to);

struct Cell {
    int column = 0;
    int row = 0;
};

/// A block of cells.
struct Window {
    int column = 0;
    int row = 0;
    int columns = 0;
    int rows = 0;

    std::size_t size() const { return static_cast<std::size_t>(columns) * rows; }
    /// Where a cell inside it comes, row by row.
    std::size_t indexOf(Cell cell) const {
        return static_cast<std::size_t>(cell.row - row) * columns + (cell.column - column);
    }
    /// Grows to hold the cell.
    void include(Cell cell);
    /// Windows of at most `side` × `side` cells that cover it, row by row.
    std::vector<Window> tiles(int side) const;
};

/// Of size 0 where they do not meet.
Window sharedWindow(const Window& first, const Window& second);

/// Regular cells in one coordinate reference system. A *position* counts columns (x) and rows (y) from the first
/// cell's corner, so that cell's centre is at (0.5, 0.5).
struct Lattice {
    ProjectionPtr projection;
    /// x = a[0] + column·a[1] + row·a[2] and y = a[3] + column·a[4] + row·a[5], from the first cell's corner.
    std::array<double, 6> affine{};
    int columns = 0;
    int rows = 0;

    Point coordinatesAt(Point position) const;
    Point centre() const { return coordinatesAt({columns / 2.0, rows / 2.0}); }
    /// A longitude is taken on the turn of the globe that is nearest to the lattice's centre.
    Point positionOf(Point coordinates) const;
    /// A longitude is taken as it is.
    Point unwrappedPositionOf(Point coordinates) const;
    /// Empty outside the lattice. A position on the border of two cells belongs to the later one.
    std::optional<Cell> cellAt(Point position) const;
    /// The centres of a window's cells, row by row, in the lattice's coordinates.
    std::vector<Point> centres(const Window& window) const;
    std::vector<Window> tiles(int side) const { return Window{0, 0, columns, rows}.tiles(side); }
    /// The lattice of a window's cells, which may reach beyond this one.
    Lattice within(const Window& window) const;
    /// The cell of each WGS 84 longitude and latitude.
    std::vector<std::optional<Cell>> cellsAtLonLats(std::vector<Point> lonLats) const;

    bool operator==(const Lattice& other) const;
};

} // namespace aerofuse
