#include "core/geometry/lattice.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {

void reproject(std::vector<Point>& points, const Projection& from, const Projection& to) {
    if (&from == &to || from.definition() == to.definition())
        return;
    from.toLonLat(points);
    to.fromLonLat(points);
}

void Window::include(Cell cell) {
    if (size() == 0) {
        *this = {cell.column, cell.row, 1, 1};
        return;
    }
    const int endColumn = std::max(column + columns, cell.column + 1);
    const int endRow = std::max(row + rows, cell.row + 1);
    column = std::min(column, cell.column);
    row = std::min(row, cell.row);
    columns = endColumn - column;
    rows = endRow - row;
}

std::vector<Window> Window::tiles(int side) const {
    std::vector<Window> windows;
    for (int down = 0; down < rows; down += side) {
        for (int across = 0; across < columns; across += side)
            windows.push_back(
                {column + across, row + down, std::min(side, columns - across), std::min(side, rows - down)});
    }
    return windows;
}

Window sharedWindow(const Window& first, const Window& second) {
    const int column = std::max(first.column, second.column);
    const int row = std::max(first.row, second.row);
    return {column, row, std::max(0, std::min(first.column + first.columns, second.column + second.columns) - column),
            std::max(0, std::min(first.row + first.rows, second.row + second.rows) - row)};
}

Point Lattice::coordinatesAt(Point position) const {
    return {affine[0] + position.x * affine[1] + position.y * affine[2],
            affine[3] + position.x * affine[4] + position.y * affine[5]};
}

Point Lattice::positionOf(Point coordinates) const {
    if (projection->isGeographic())
        coordinates.x -= 360 * std::floor((coordinates.x - centre().x + 180) / 360);
    return unwrappedPositionOf(coordinates);
}

Point Lattice::unwrappedPositionOf(Point coordinates) const {
    const double east = coordinates.x - affine[0];
    const double north = coordinates.y - affine[3];
    const double determinant = affine[1] * affine[5] - affine[2] * affine[4];
    return {(affine[5] * east - affine[2] * north) / determinant, (affine[1] * north - affine[4] * east) / determinant};
}

std::optional<Cell> Lattice::cellAt(Point position) const {
    // Keeps rounding error from deciding the cell of a point that lies on a border.
    constexpr double slack = 1e-7;
    const bool inside =
        position.x >= -slack && position.x <= columns + slack && position.y >= -slack && position.y <= rows + slack;
    if (!inside)
        return std::nullopt;
    return Cell{std::min(static_cast<int>(position.x + slack), columns - 1),
                std::min(static_cast<int>(position.y + slack), rows - 1)};
}

std::vector<Point> Lattice::centres(const Window& window) const {
    std::vector<Point> points;
    points.reserve(window.size());
    for (int row = window.row; row < window.row + window.rows; ++row) {
        for (int column = window.column; column < window.column + window.columns; ++column)
            points.push_back(coordinatesAt({column + 0.5, row + 0.5}));
    }
    return points;
}

Lattice Lattice::within(const Window& window) const {
    const Point corner = coordinatesAt({0.0 + window.column, 0.0 + window.row});
    return {projection, {corner.x, affine[1], affine[2], corner.y, affine[4], affine[5]}, window.columns, window.rows};
}

std::vector<std::optional<Cell>> Lattice::cellsAtLonLats(std::vector<Point> lonLats) const {
    projection->fromLonLat(lonLats);
    std::vector<std::optional<Cell>> cells(lonLats.size());
    std::transform(lonLats.begin(), lonLats.end(), cells.begin(),
                   [&](Point point) { return cellAt(positionOf(point)); });
    return cells;
}

bool Lattice::operator==(const Lattice& other) const {
    return columns == other.columns && rows == other.rows && affine == other.affine &&
           projection->definition() == other.projection->definition();
}

} // namespace aerofuse
