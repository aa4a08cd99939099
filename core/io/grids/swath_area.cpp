#include "core/io/grids/swath_area.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/geometry/footprint.h"
#include "core/geometry/place.h"

#include <algorithm>
#include <set>

namespace aerofuse {
namespace {

/// Returns the median distance in a sample of neighbouring pixels, or NaN if no two neighbours have positions.
double pixelSpacingKm(const std::vector<Point>& positions) {
    std::vector<double> gaps;
    for (std::size_t i = 1; i < positions.size(); i += 1 + positions.size() / 997) {
        const double km =
            chordKm(placeOf({positions[i - 1].x, positions[i - 1].y}), placeOf({positions[i].x, positions[i].y}));
        if (km > 0)
            gaps.push_back(km);
    }
    std::sort(gaps.begin(), gaps.end());
    return gaps.empty() ? missing : gaps[gaps.size() / 2];
}

} // namespace

Lattice swathArea(const std::vector<Granule>& swaths, const ProjectionPtr& lonLat, double snap, const Task& task) {
    std::vector<Point> outline;
    std::set<double> meridians; // They show which way round the globe each swath runs.
    double spacingKm = missing;
    for (const Granule& swath : swaths) {
        std::vector<Point> positions = swath.open()->positions();
        for (Point& position : positions)
            position.x = std::remainder(position.x, 360);
        spacingKm = std::fmin(spacingKm, pixelSpacingKm(positions));
        if (const Box own = boundsOf(positions, *lonLat); !own.isEmpty()) {
            outline.insert(outline.end(), {{own.west, own.south}, {std::remainder(own.east, 360), own.north}});
            for (int lon = static_cast<int>(std::ceil(own.west)); lon < own.east; ++lon)
                meridians.insert(std::remainder(lon, 360));
        }
        task.advance(1.0 / sizeOf(swaths));
    }
    if (outline.empty())
        throw InputError(text("No pixel of '", swaths.front().layout.file, "' has a position. Fetch the file again."));
    for (const double lon : meridians)
        outline.push_back({lon, outline.front().y});
    const Box box = boundsOf(outline, *lonLat);
    const auto below = [snap](double degrees) { return snap * std::floor(degrees / snap); };
    const double west = below(box.west);
    const double north = std::min(90.0, below(box.north) + snap);
    const double width = std::min(360.0, below(box.east) + snap - west);
    const double height = north - std::max(-90.0, below(box.south));
    constexpr double kmPerDegree = 111.2;
    const double side = std::fmax(spacingKm / kmPerDegree, 1e-3);
    const double columns = std::ceil(width * std::cos(box.centre().y * pi / 180) / side);
    const double rows = std::ceil(height / side);
    return {lonLat,
            {west, width / columns, 0, north, 0, -height / rows},
            static_cast<int>(columns),
            static_cast<int>(rows)};
}

} // namespace aerofuse
