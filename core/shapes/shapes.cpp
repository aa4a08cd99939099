#include "core/shapes/shapes.h"

#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/geometry/ring.h"
#include "core/shapes/ground.h"

#include <algorithm>
#include <atomic>

namespace aerofuse {
namespace {

double longitudeGap(Point a, Point b) {
    return std::abs(std::remainder(a.x - b.x, 360));
}

class PathConverter {
public:
    PathConverter(const Projection& projection, const std::string& owner) : projection_(projection), owner_(owner) {}

    Path converted(const Path& given) const {
        Path lonLats = given;
        projection_.toLonLat(lonLats);
        for (std::size_t i = 0; i < given.size(); ++i) {
            if (std::isnan(lonLats[i].x) || std::abs(lonLats[i].x) > 720)
                throw InputError(text(owner_, " has coordinates (", exactText(given[i].x), ", ", exactText(given[i].y),
                                      ") that are not on the Earth in its CRS. Assign the CRS that they are in."));
        }
        return lonLats;
    }

    /// `lonLats` are the path's own vertices, converted.
    Path followed(const Path& given, const Point* lonLats) const {
        Path path{lonLats[0]};
        for (std::size_t i = 1; i < given.size(); ++i) {
            if (const int steps = stepsAlong(given[i - 1], given[i], lonLats[i - 1], lonLats[i]); steps > 1) {
                Path inner;
                for (int step = 1; step < steps; ++step)
                    inner.push_back(between(given[i - 1], given[i], 1.0 * step / steps));
                inner = converted(inner);
                path.insert(path.end(), inner.begin(), inner.end());
            }
            path.push_back(lonLats[i]);
        }
        for (std::size_t i = 1; i < path.size(); ++i)
            path[i].x = nearestLongitude(path[i].x, path[i - 1].x);
        return path;
    }

    int jumps() const { return jumps_; }

private:
    int stepsAlong(Point from, Point to, Point start, Point end) const {
        constexpr double stepDegrees = 0.01; // Over a kilometre, a projection bends a line by centimetres.
        constexpr double widestJump = 20;
        const double length = std::hypot(to.x - from.x, to.y - from.y);
        const bool geographic = projection_.isGeographic();
        const auto degreesBetween = [](Point a, Point b) { return std::hypot(longitudeGap(a, b), a.y - b.y); };
        if (geographic ? length <= 10 : length < 1e4 && degreesBetween(start, end) <= stepDegrees)
            return 1;
        const Point middle = converted({between(from, to, 0.5)}).front();
        const double gap = longitudeGap(start, end);
        if (gap > 1e-6 && gap <= widestJump && longitudeGap(start, middle) > 120) {
            ++jumps_;
            return 1;
        }
        return static_cast<int>(std::ceil(
            geographic ? length / 10 : (degreesBetween(start, middle) + degreesBetween(middle, end)) / stepDegrees));
    }

    const Projection& projection_;
    const std::string& owner_;
    mutable std::atomic<int> jumps_{0};
};

} // namespace

void convertToLonLat(Shapes& shapes, const Projection& projection, const std::string& owner, const Task& task) {
    constexpr int partsPerBatch = 512;
    const PathConverter converter(projection, owner);
    const int batches = (sizeOf(shapes.parts) + partsPerBatch - 1) / partsPerBatch;
    task.forEach(batches, [&](int batch) {
        std::vector<Path*> paths;
        Path vertices;
        for (int i = batch * partsPerBatch; i < std::min((batch + 1) * partsPerBatch, sizeOf(shapes.parts)); ++i) {
            for (Path& path : shapes.parts[i].paths) {
                paths.push_back(&path);
                vertices.insert(vertices.end(), path.begin(), path.end());
            }
        }
        vertices = converter.converted(vertices);
        const Point* next = vertices.data();
        for (Path* path : paths) {
            Path lonLats = converter.followed(*path, next);
            next += path->size();
            const bool circlesAPole =
                shapes.kind == ShapeKind::polygon && std::abs(lonLats.front().x - lonLats.back().x) > 180;
            *path = circlesAPole ? closedPath(unwrappedRing(lonLats)) : std::move(lonLats);
        }
        task.advance(1.0 / batches);
    });
    if (converter.jumps() > 0)
        task.warning(text(owner, " has ", counted(converter.jumps(), "edge"), " from one side of the world map to the ",
                          "other, taken to cross the antimeridian. If they circle the globe instead, add a vertex ",
                          "midway along each."));
}

} // namespace aerofuse
