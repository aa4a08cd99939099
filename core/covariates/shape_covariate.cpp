#include "core/base/errors.h"
#include "core/base/text.h"
#include "core/covariates/covariate.h"
#include "core/covariates/pieces.h"
#include "core/covariates/plane_overlap.h"
#include "core/shapes/ground.h"
#include "core/shapes/overlay.h"

#include <algorithm>

namespace aerofuse {
namespace {

/// What lies in one disc or cell: for each piece, its feature and how much of it (points, km or km²).
struct Catch {
    std::vector<std::pair<int, double>> amounts;
    double windowKm2 = 0;
};

class ShapeCovariate final : public Covariate {
public:
    ShapeCovariate(const Shapes& shapes, Pieces pieces, BufferStatistic statistic, const Task& task)
        : kind_(shapes.kind), statistic_(statistic), values_(shapes.values), pieces_(std::move(pieces)),
          index_(pieces_.boxes()),
          outlines_(statistic == BufferStatistic::nearest ? segmentsOf(shapes, task) : std::vector<PlacePair>()) {}

    std::vector<double> inDiscs(const std::vector<Point>& lonLats, const std::vector<double>& radiiKm,
                                const Task& task) const override {
        std::vector<double> results;
        std::vector<Catch> catches(radiiKm.size());
        for (const Point& lonLat : lonLats) {
            catchInDiscs(GroundPlane(lonLat), radiiKm, catches);
            for (Catch& caught : catches)
                results.push_back(statisticOf(caught));
            task.checkCancelled();
        }
        return results;
    }

    std::vector<double> inCells(const Lattice& lattice, const std::vector<Cell>& cells,
                                const Task& task) const override {
        // What lies exactly on a border then belongs to the later cell, as in Lattice::cellAt.
        constexpr double shift = -1e-6;
        std::vector<double> results;
        for (const CellMesh& mesh : cellMeshes(lattice, cells, shift)) {
            Catch caught;
            for (int i = 0; i < mesh.steps * mesh.steps && !mesh.nodes.empty(); ++i) {
                const int column = i % mesh.steps;
                const int row = i / mesh.steps;
                catchInQuad({placeAt(mesh.at(column, row)), placeAt(mesh.at(column + 1, row)),
                             placeAt(mesh.at(column + 1, row + 1)), placeAt(mesh.at(column, row + 1))},
                            caught);
            }
            results.push_back(mesh.nodes.empty() ? missing : statisticOf(caught));
            task.checkCancelled();
        }
        return results;
    }

    std::vector<double> distances(const std::vector<Point>& lonLats) const override {
        const std::vector<double> centimetre{1e-5};
        std::vector<double> results;
        std::vector<Catch> underfoot(1);
        for (const Point& lonLat : lonLats) {
            const GroundPlane plane(lonLat);
            catchInDiscs(plane, centimetre, underfoot);
            const bool inside = totalOf(underfoot[0]) > underfoot[0].windowKm2 / 10;
            results.push_back(inside ? 0 : 1000 * outlines_.kmToNearest(plane.centre()));
        }
        return results;
    }

private:
    /// Calls `take(piece, its vertices on the plane)` for the pieces in a box.
    template <class Take>
    void visit(const PlacePair& box, const GroundPlane& plane, const Take& take) const {
        std::vector<int> found;
        index_.find(box, found);
        std::vector<Point> projected;
        for (const int index : found) {
            const Piece& piece = pieces_.pieces[index];
            projected.resize(piece.vertexCount);
            for (int i = 0; i < piece.vertexCount; ++i)
                projected[i] = plane.project(pieces_.vertices[piece.firstVertex + i]);
            take(piece, projected);
        }
    }

    void catchInDiscs(const GroundPlane& plane, const std::vector<double>& radiiKm, std::vector<Catch>& catches) const {
        std::vector<double> radii;
        for (std::size_t i = 0; i < radiiKm.size(); ++i) {
            radii.push_back(plane.radiusOf(radiiKm[i]));
            catches[i].amounts.clear();
            catches[i].windowKm2 = plane.discAreaKm2(radiiKm[i]);
        }
        const double reach = *std::max_element(radii.begin(), radii.end());
        const auto take = [&](const Piece& piece, const std::vector<Point>& projected) {
            for (std::size_t i = 0; i < radii.size(); ++i) {
                if (const double overlap = overlapWithDisc(projected, radii[i]); overlap != 0)
                    add(piece, overlap, catches[i].windowKm2 / (pi * square(radii[i])), catches[i]);
            }
        };
        visit(cornersAround(&plane.centre(), &plane.centre() + 1, reach), plane, take);
    }

    void catchInQuad(const std::array<Place, 4>& corners, Catch& caught) const {
        const GroundPlane plane(lonLatAlong(corners[0] + corners[2]));
        Ring quad;
        for (const Place& corner : corners)
            quad.push_back(plane.project(corner));
        if (signedArea(quad) < 0)
            std::reverse(quad.begin(), quad.end());
        caught.windowKm2 += signedArea(quad);
        const double bulge = square(chordKm(corners[0], corners[2])) / equatorialRadiusKm;
        visit(cornersAround(corners.data(), corners.data() + corners.size(), bulge), plane,
              [&](const Piece& piece, const std::vector<Point>& projected) {
                  if (const double overlap = overlapWithRing(projected, quad); overlap != 0)
                      add(piece, overlap, 1, caught);
              });
    }

    void add(const Piece& piece, double overlap, double groundPerPlaneArea, Catch& caught) const {
        const double factor = kind_ == ShapeKind::polygon ? groundPerPlaneArea
                              : kind_ == ShapeKind::line  ? piece.km
                                                          : 1;
        caught.amounts.emplace_back(piece.feature, factor * overlap);
    }

    static double totalOf(const Catch& caught) {
        double total = 0;
        for (const auto& [feature, amount] : caught.amounts)
            total += amount;
        return total;
    }

    /// A hole cancels the ring around it only to a rounding error.
    double negligibleIn(const Catch& caught) const { return kind_ == ShapeKind::polygon ? 1e-9 * caught.windowKm2 : 0; }

    /// Leaves one amount for each feature that is present.
    void mergeByFeature(Catch& caught) const {
        std::sort(caught.amounts.begin(), caught.amounts.end());
        auto kept = caught.amounts.begin();
        for (auto next = kept; next != caught.amounts.end();) {
            std::pair merged(next->first, 0.0);
            for (; next != caught.amounts.end() && next->first == merged.first; ++next)
                merged.second += next->second;
            if (merged.second > negligibleIn(caught))
                *kept++ = merged;
        }
        caught.amounts.erase(kept, caught.amounts.end());
    }

    double statisticOf(Catch& caught) const {
        const double total = totalOf(caught) > negligibleIn(caught) ? totalOf(caught) : 0;
        if (statistic_ == BufferStatistic::length)
            return 1e3 * total;
        if (statistic_ == BufferStatistic::area)
            return 1e6 * total;
        if (statistic_ == BufferStatistic::fraction)
            return std::min(total / caught.windowKm2, 1.0);
        mergeByFeature(caught);
        if (statistic_ == BufferStatistic::count)
            return kind_ == ShapeKind::point ? total : sizeOf(caught.amounts);
        double sum = 0;
        double weights = 0;
        for (const auto& [feature, amount] : caught.amounts) {
            if (std::isnan(values_[feature]))
                continue;
            const double weight = statistic_ == BufferStatistic::sum ? amount / pieces_.sizes[feature] : amount;
            sum += weight * values_[feature];
            weights += weight;
        }
        return statistic_ == BufferStatistic::sum ? sum : weights > 0 ? sum / weights : missing;
    }

    ShapeKind kind_;
    BufferStatistic statistic_;
    std::vector<double> values_;
    Pieces pieces_;
    BoxIndex index_;
    SegmentIndex outlines_;
};

Pieces piecesFor(const Shapes& shapes, BufferStatistic statistic, const Task& task) {
    if (shapes.kind != ShapeKind::polygon)
        return statistic == BufferStatistic::nearest ? Pieces() : piecesOf(shapes, task);
    const std::vector<Region> regions = featureRegions(shapes, task.part(0.5));
    const bool coveredOnce = statistic == BufferStatistic::area || statistic == BufferStatistic::fraction;
    return piecesOf(coveredOnce ? dissolved(regions, task.part(0.5)) : regions, task);
}

} // namespace

void checkStatistic(BufferStatistic statistic, ShapeKind kind) {
    const bool ofAreas = statistic == BufferStatistic::area || statistic == BufferStatistic::fraction;
    if (ofAreas ? kind == ShapeKind::polygon : statistic != BufferStatistic::length || kind == ShapeKind::line)
        return;
    constexpr std::array<const char*, 3> remedies{"points. Choose count", "lines. Choose length, count",
                                                  "polygons. Choose area, fraction, count"};
    throw InputError(text("STATISTIC=", bufferStatisticNames.at(static_cast<std::size_t>(statistic)), " needs ",
                          ofAreas ? "polygons or a raster" : "lines", ", but FEATURES holds ",
                          remedies.at(static_cast<std::size_t>(kind)), ", sum, mean or nearest."));
}

CovariatePtr shapeCovariate(const Shapes& shapes, BufferStatistic statistic, const Task& task) {
    checkStatistic(statistic, shapes.kind);
    return std::make_shared<ShapeCovariate>(shapes, piecesFor(shapes, statistic, task), statistic, task);
}

} // namespace aerofuse
