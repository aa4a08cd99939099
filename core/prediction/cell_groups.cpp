#include "core/prediction/cell_groups.h"

namespace aerofuse {

CellGroup groupOf(const Lattice& lattice, const Window& window, const std::vector<int>& cells) {
    std::vector<Point> points;
    for (const int cell : cells) {
        const Cell at{window.column + cell % window.columns, window.row + cell / window.columns};
        points.push_back(lattice.coordinatesAt({at.column + 0.5, at.row + 0.5}));
    }
    lattice.projection->toLonLat(points);
    CellGroup group;
    for (int i = 0; i < sizeOf(points); ++i) {
        if (!std::isnan(points[i].x)) {
            group.cells.push_back(cells[i]);
            group.places.push_back(placeOf({points[i].x, points[i].y}));
        }
    }
    return group;
}

void GroupPredictors::read(const std::string& name, Day day, double* values) const {
    const double* all = tile_.values(name, day);
    for (const int cell : group_.cells)
        *values++ = all != nullptr ? all[cell] : missing;
}

} // namespace aerofuse
