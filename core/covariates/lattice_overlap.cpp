#include "core/covariates/lattice_overlap.h"

#include "core/shapes/ground.h"
#include "core/shapes/paths.h"

#include <algorithm>

namespace aerofuse {
namespace {

Box reachOf(const Lattice& lattice) {
    // Just short of the poles and the antimeridian, where a world map tears.
    constexpr double inset = 1e-9;
    const Box box = boundsIn(lattice, *lonLatSystem());
    const double margin = 0.1 * std::max(box.width(), box.height());
    const bool wholeTurn = box.width() + 2 * margin >= 360;
    return {wholeTurn ? inset - 180 : box.west - margin, std::max(box.south - margin, inset - 90),
            wholeTurn ? 180 - inset : box.east + margin, std::min(box.north + margin, 90 - inset)};
}

double periodOf(const Projection& projection) {
    if (projection.isGeographic())
        return 360;
    std::vector<Point> probes{{10.25, 0}, {10.5, 0}, {70.25, 60}, {70.5, 60}};
    projection.fromLonLat(probes);
    const double step = probes[1].x - probes[0].x;
    return std::abs(probes[3].x - probes[2].x - step) < 1e-4 * step ? 4 * 360 * step : 0;
}

Ring withinBox(Ring ring, const Box& box) {
    ring = clippedRing(ring, [&](Point vertex) { return vertex.x - box.west; });
    ring = clippedRing(ring, [&](Point vertex) { return box.east - vertex.x; });
    ring = clippedRing(ring, [&](Point vertex) { return vertex.y - box.south; });
    return clippedRing(ring, [&](Point vertex) { return box.north - vertex.y; });
}

} // namespace

LatticeOverlap::LatticeOverlap(Lattice lattice)
    : lattice_(std::move(lattice)), reach_(reachOf(lattice_)), period_(periodOf(*lattice_.projection)) {
    constexpr double evenKm = 10;
    const double stepsPerCell = groundCellKm(lattice_) / evenKm;
    const auto steps = [&](int cells) { return static_cast<int>(std::clamp(cells * stepsPerCell, 4.0, 256.0)); };
    longestRun_ = static_cast<int>(std::clamp(1 / stepsPerCell, 1.0, 1e6));
    meshSteps_ = {steps(lattice_.columns), steps(lattice_.rows)};
    measureCells();
}

void LatticeOverlap::measureCells() {
    constexpr double part = 1e-3;
    std::vector<Point> probes;
    for (int down = 0; down <= meshSteps_.row; ++down) {
        for (int across = 0; across <= meshSteps_.column; ++across) {
            const Point node{(lattice_.columns - part) * across / meshSteps_.column,
                             (lattice_.rows - part) * down / meshSteps_.row};
            for (const Point& position : {node, Point{node.x + part, node.y}, Point{node.x, node.y + part}})
                probes.push_back(lattice_.coordinatesAt(position));
        }
    }
    lattice_.projection->toLonLat(probes);
    const double usual = square(groundCellKm(lattice_));
    for (std::size_t i = 0; i < probes.size(); i += 3) {
        const Place corner = placeAt(probes[i]);
        const double km2 = lengthOf(cross(placeAt(probes[i + 1]) - corner, placeAt(probes[i + 2]) - corner));
        meshKm2_.push_back(std::isnan(km2) ? usual : km2 / square(part));
    }
    // A row that reaches past a pole has no ground there.
    for (std::size_t node = 0; node < meshKm2_.size() && lattice_.projection->isGeographic(); ++node)
        meshKm2_[node] = std::isnan(probes[3 * node].x + probes[3 * node + 2].x) ? 0 : meshKm2_[node];
}

double LatticeOverlap::cellKm2At(Point position) const {
    const double x = position.x * meshSteps_.column / lattice_.columns;
    const double y = position.y * meshSteps_.row / lattice_.rows;
    const int column = std::min(static_cast<int>(x), meshSteps_.column - 1);
    const int row = std::min(static_cast<int>(y), meshSteps_.row - 1);
    const auto along = [&](int meshRow) {
        const double* left = &meshKm2_[meshRow * (meshSteps_.column + 1) + column];
        return left[0] + (x - column) * (left[1] - left[0]);
    };
    return along(row) + (y - row) * (along(row + 1) - along(row));
}

std::vector<OverlapRun> LatticeOverlap::runsIn(const Ring& lonLats, double longestEdge) const {
    std::vector<OverlapRun> runs;
    const Box box = boxAround(lonLats);
    if (box.isEmpty() || reach_.isEmpty())
        return runs;
    for (int turn = static_cast<int>(std::ceil((reach_.west - box.east) / 360)); box.west + 360 * turn < reach_.east;
         ++turn) {
        Ring ring = lonLats;
        for (Point& vertex : ring)
            vertex.x += 360 * turn;
        ring = densifiedPath(closedPath(withinBox(ring, reach_)), std::min(longestEdge, 90.0));
        lattice_.projection->fromLonLat(ring);
        ring.erase(std::remove_if(ring.begin(), ring.end(), [](Point vertex) { return std::isnan(vertex.x); }),
                   ring.end());
        double previous = lattice_.centre().x;
        for (std::size_t i = 0; i < ring.size() && period_ > 0; ++i)
            previous = ring[i].x -= period_ * std::round((ring[i].x - previous) / period_);
        addRuns(ring, runs);
    }
    return runs;
}

void LatticeOverlap::addRuns(const Ring& coordinates, std::vector<OverlapRun>& runs) const {
    const int turns = period_ > 0 ? 1 : 0;
    for (int turn = -turns; turn <= turns; ++turn) {
        Ring positions;
        for (const Point& vertex : coordinates)
            positions.push_back(lattice_.unwrappedPositionOf({vertex.x + turn * period_, vertex.y}));
        for (const CoveredCells& cells : coveredCells(lattice_, positions)) {
            for (int done = 0; done < cells.count; done += longestRun_) {
                const Cell first{cells.first.column + done, cells.first.row};
                const int count = std::min(longestRun_, cells.count - done);
                runs.push_back({first, count, cells.share,
                                cells.share * cellKm2At({first.column + count / 2.0, cells.middleRow})});
            }
        }
    }
}

std::vector<Point> LatticeOverlap::positionsOf(std::vector<Point> lonLats) const {
    lattice_.projection->fromLonLat(lonLats);
    for (Point& point : lonLats) {
        if (period_ > 0)
            point.x -= period_ * std::round((point.x - lattice_.centre().x) / period_);
        point = lattice_.unwrappedPositionOf(point);
    }
    return lonLats;
}

} // namespace aerofuse
