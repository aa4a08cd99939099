#include "core/io/grids/mosaic.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/geometry/footprint.h"

#include <algorithm>

namespace aerofuse {

std::optional<RegularAxis> regularAxis(const std::vector<double>& centres) {
    const int count = sizeOf(centres);
    if (count < 2)
        return std::nullopt;
    const int margin = count > 10 ? 1 : 0;
    const double step = (centres[count - 1 - margin] - centres[margin]) / (count - 1 - 2 * margin);
    const RegularAxis axis{centres[margin] - margin * step, step};
    for (int i = 0; i < count; ++i) {
        const double allowed = i < margin || i >= count - margin ? 0.26 : 0.05;
        if (!(std::abs(centres[i] - axis.first - i * step) < allowed * std::abs(step)))
            return std::nullopt;
    }
    return axis;
}

std::optional<Cell> offsetOn(const Lattice& base, const Lattice& other) {
    if (base.projection != other.projection && base.projection->definition() != other.projection->definition())
        return std::nullopt;
    const Point first = base.unwrappedPositionOf(other.coordinatesAt({0, 0}));
    const Point offset{std::round(first.x), std::round(first.y)};
    for (const Point corner : {Point{0, 0}, Point{0.0 + other.columns, 0}, Point{0, 0.0 + other.rows}}) {
        const Point at = base.unwrappedPositionOf(other.coordinatesAt(corner));
        if (!(std::hypot(at.x - offset.x - corner.x, at.y - offset.y - corner.y) < 0.01 &&
              std::hypot(at.x, at.y) < 1e8))
            return std::nullopt;
    }
    return Cell{static_cast<int>(offset.x), static_cast<int>(offset.y)};
}

Lattice mosaicOf(const std::vector<Granule>& granules) {
    const FieldLayout& first = granules.front().layout;
    Window all = first.whole();
    for (const Granule& granule : granules) {
        const Lattice& own = granule.layout.lattice;
        const std::optional<Cell> offset = offsetOn(first.lattice, own);
        if (!offset)
            throw InputError(text("'", first.file, "' and '", granule.layout.file,
                                  "' are on different grids: their CRS, ",
                                  "cell size or cell borders differ. Import each grid's files separately."));
        all.include(*offset);
        all.include({offset->column + own.columns - 1, offset->row + own.rows - 1});
    }
    return first.lattice.within(all);
}

Lattice withUsualLongitudes(Lattice lattice) {
    double& west = lattice.affine[0];
    const double step = lattice.affine[1];
    if (!lattice.projection->isGeographic() || step <= 0 || west + lattice.columns * step <= 180 + step)
        return lattice;
    if (const int round = static_cast<int>(std::lround(360 / step)); lattice.columns >= round) {
        west -= step * std::ceil((west + 180) / step - 1e-3);
        lattice.columns = round;
    } else if (west >= 180 - step) {
        west -= 360;
    }
    return lattice;
}

Lattice partUnder(const Lattice& source, const Lattice& target) {
    constexpr int steps = 64;
    std::vector<Point> points;
    for (int down = -1; down <= steps + 1; ++down) {
        for (int across = -1; across <= steps + 1; ++across)
            points.push_back(
                target.coordinatesAt({1.0 * target.columns * across / steps, 1.0 * target.rows * down / steps}));
    }
    reproject(points, *target.projection, *source.projection);
    Box box;
    for (const Point& point : points) {
        if (std::isnan(point.x))
            return source;
        box.include(source.positionOf(point));
    }
    // Between the points may lie a pole, or the seam of the source's longitudes.
    const double margin = 2 + std::max(box.width(), box.height()) / steps;
    const auto within = [](double position, int cells) {
        return static_cast<int>(std::clamp(position, 0.0, cells - 1.0));
    };
    Window window;
    window.include({within(box.west - margin, source.columns), within(box.south - margin, source.rows)});
    window.include({within(box.east + margin, source.columns), within(box.north + margin, source.rows)});
    return window.columns > source.columns / 2 ? source : source.within(window);
}

} // namespace aerofuse
