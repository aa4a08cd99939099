#include "core/covariates/pieces.h"

#include "core/shapes/ground.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// Close enough for chords to follow the path to a few centimetres. There is one for a path that stays on one spot.
std::vector<Place> placesAlong(const Path& lonLats) {
    std::vector<Place> places;
    for (const Point& vertex : densifiedPath(lonLats, 0.01)) {
        if (const Place place = placeAt(vertex); places.empty() || chordKm(place, places.back()) > 1e-9)
            places.push_back(place);
    }
    return places;
}

/// Halves a ring along great circles until its parts are small and simple.
void addRingPieces(const std::vector<Place>& ring, int feature, int depth, Pieces& into) {
    constexpr int mostVertices = 24;
    constexpr double widestKm = 200;
    constexpr int deepest = 40;
    if (ring.size() < 3)
        return;
    const auto farthestFrom = [&](const Place& place) {
        return *std::max_element(ring.begin(), ring.end(), [&](const Place& a, const Place& b) {
            return dot(a - place, a - place) < dot(b - place, b - place);
        });
    };
    const Place oneEnd = farthestFrom(ring.front());
    const Place otherEnd = farthestFrom(oneEnd);
    const double km = chordKm(oneEnd, otherEnd);
    if ((sizeOf(ring) <= mostVertices && km <= widestKm) || km < 0.01 || depth == deepest) {
        into.pieces.push_back({feature, sizeOf(into.vertices), sizeOf(ring), 0});
        for (const Place& vertex : ring)
            into.vertices.push_back(groundAlong(vertex));
        return;
    }
    const Place normal = directionOf(oneEnd) - directionOf(otherEnd);
    for (const double side : {1, -1})
        addRingPieces(clippedRing(ring, [&](const Place& vertex) { return side * dot(vertex, normal); }), feature,
                      depth + 1, into);
}

/// First cuts a ring that is too large for that, along meridians and the equator.
void addLargeRingPieces(const Ring& lonLats, int feature, Pieces& into) {
    constexpr double widestDegrees = 90;
    const Box box = boxAround(lonLats);
    const bool wide = box.width() > widestDegrees;
    if (!wide && !(box.height() > widestDegrees + 1)) {
        addRingPieces(placesAlong(closedPath(lonLats)), feature, 0, into);
        return;
    }
    for (const double side : {1, -1}) {
        const auto half = [&](Point vertex) { return side * (wide ? vertex.x - box.centre().x : vertex.y); };
        addLargeRingPieces(clippedRing(lonLats, half), feature, into);
    }
}

} // namespace

std::vector<PlacePair> Pieces::boxes() const {
    std::vector<PlacePair> all;
    all.reserve(pieces.size());
    for (const Piece& piece : pieces) {
        const Place* first = &vertices[piece.firstVertex];
        const auto [low, high] = cornersAround(first, first + piece.vertexCount);
        const double bulge = dot(high - low, high - low) / (4 * equatorialRadiusKm);
        all.push_back(cornersAround(first, first + piece.vertexCount, bulge));
    }
    return all;
}

Pieces piecesOf(const Shapes& shapes, const Task& task) {
    Pieces result{{}, {}, std::vector<double>(shapes.values.size())};
    for (const ShapePart& part : shapes.parts) {
        const std::vector<Place> places = placesAlong(part.paths.front());
        const int first = sizeOf(result.vertices);
        result.vertices.insert(result.vertices.end(), places.begin(), places.end());
        if (shapes.kind == ShapeKind::point) {
            result.pieces.push_back({part.feature, first, 1, 0});
            ++result.sizes[part.feature];
        }
        for (int i = 1; i < sizeOf(places); ++i) {
            result.pieces.push_back({part.feature, first + i - 1, 2, chordKm(places[i - 1], places[i])});
            result.sizes[part.feature] += result.pieces.back().km;
        }
        if (part.feature % 256 == 0)
            task.checkCancelled();
    }
    return result;
}

Pieces piecesOf(const std::vector<Region>& regions, const Task& task) {
    Pieces result{{}, {}, std::vector<double>(regions.size())};
    for (int feature = 0; feature < sizeOf(regions); ++feature) {
        for (const Polygon& polygon : regions[feature].polygons()) {
            for (const Ring& ring : polygon) {
                addLargeRingPieces(ring, feature, result);
                result.sizes[feature] += groundAreaKm2(ring);
                task.checkCancelled();
            }
        }
    }
    return result;
}

std::vector<PlacePair> segmentsOf(const Shapes& shapes, const Task& task) {
    std::vector<PlacePair> segments;
    for (const ShapePart& part : shapes.parts) {
        for (const Path& path : part.paths) {
            const std::vector<Place> places = placesAlong(path);
            if (places.size() == 1)
                segments.emplace_back(places[0], places[0]);
            for (std::size_t i = 1; i < places.size(); ++i)
                segments.emplace_back(places[i - 1], places[i]);
        }
        if (part.feature % 256 == 0)
            task.checkCancelled();
    }
    return segments;
}

} // namespace aerofuse
