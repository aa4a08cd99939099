#include "core/regrid/cell_weights.h"

#include "core/base/numbers.h"
#include "core/geometry/footprint.h"
#include "core/regrid/cell_outlines.h"

#include <algorithm>
#include <cmath>

namespace aerofuse {
namespace {

constexpr int sourceBlockSide = 256;

/// In source cells. The margin keeps a target of the source's own cell size, in another projection, from switching
/// between the two rules across the map.
constexpr double leastCoarseArea = 1.1;

/// Less of a cell than this is a sliver that rounded coordinates made, and gives it no value.
constexpr double leastCoverage = 1e-4;

/// Relative to other cells of the lattice.
double groundAreaAt(const Lattice& lattice, Point position) {
    if (!lattice.projection->isGeographic())
        return 1;
    return std::max(std::cos(lattice.coordinatesAt(position).y * pi / 180), 1e-12);
}

} // namespace

void CellWeights::Piece::add(Run run) {
    for (const int end = run.first.column + run.count; run.first.column < end; run.first.column += run.count) {
        const int blockColumn = run.first.column / sourceBlockSide;
        run.count = std::min(end, (blockColumn + 1) * sourceBlockSide) - run.first.column;
        Block& block = blocks[{run.first.row / sourceBlockSide, blockColumn}];
        block.window.include(run.first);
        block.window.include({run.first.column + run.count - 1, run.first.row});
        block.runs.push_back(run);
        ++runs;
    }
}

CellWeights::CellWeights(Lattice source, Lattice target, const Window& window, std::size_t mostRuns)
    : source_(std::move(source)), target_(std::move(target)), window_(window), mostRuns_(mostRuns),
      centresOnly_(isMuchFiner()), kept_(pieceFrom(0)) {}

/// Spares the outlines of a window whose cells are all far from coarse.
bool CellWeights::isMuchFiner() const {
    constexpr int steps = 4;
    for (int down = 0; down <= steps; ++down) {
        for (int across = 0; across <= steps; ++across) {
            const Window probe{window_.column + (window_.columns - 1) * across / steps,
                               window_.row + (window_.rows - 1) * down / steps, 1, 1};
            const Ring ring = cellOutlines(target_, probe, source_).front().ring;
            if (ring.empty() || std::abs(signedArea(ring)) > leastCoarseArea / 4)
                return false;
        }
    }
    return true;
}

CellWeights::Piece CellWeights::pieceFrom(int row) const {
    Piece piece;
    for (piece.endRow = row; piece.endRow < window_.rows && piece.runs <= mostRuns_; ++piece.endRow)
        addRow(piece.endRow, piece);
    return piece;
}

void CellWeights::addRow(int row, Piece& piece) const {
    const Window cells{window_.column, window_.row + row, window_.columns, 1};
    int target = row * window_.columns;
    if (centresOnly_) {
        std::vector<Point> centres = target_.centres(cells);
        reproject(centres, *target_.projection, *source_.projection);
        for (const Point& centre : centres)
            addCentre(target++, source_.positionOf(centre), piece);
        return;
    }
    for (const CellOutline& outline : cellOutlines(target_, cells, source_)) {
        if (std::abs(signedArea(outline.ring)) > leastCoarseArea)
            addOverlaps(target++, outline.ring, piece);
        else
            addCentre(target++, outline.centre, piece);
    }
}

void CellWeights::addCentre(int target, Point position, Piece& piece) const {
    if (const std::optional<Cell> cell = source_.cellAt(position))
        piece.add({target, *cell, 1, 1});
}

void CellWeights::addOverlaps(int target, const Ring& ring, Piece& piece) const {
    const double ground = std::abs(signedArea(ring)) * groundAreaAt(source_, boxAround(ring).centre());
    for (const Point& shift : wrapShifts(source_)) {
        Ring shifted = ring;
        for (Point& vertex : shifted)
            vertex = {vertex.x + shift.x, vertex.y + shift.y};
        for (const CoveredCells& cells : coveredCells(source_, shifted)) {
            const Point middle{cells.first.column + cells.count / 2.0, cells.middleRow};
            piece.add({target, cells.first, cells.count, cells.share * groundAreaAt(source_, middle) / ground});
        }
    }
}

std::vector<double> CellWeights::sample(const Stack& stack, int band) const {
    std::vector<double> means(window_.size());
    std::vector<double> coverage(window_.size());
    std::vector<double> values;
    const auto accumulate = [&](const Piece& piece) {
        for (const auto& [key, block] : piece.blocks) {
            values.resize(block.window.size());
            stack.read(band, block.window, values.data());
            for (const Run& run : block.runs) {
                const double* first = &values[block.window.indexOf(run.first)];
                for (const double* value = first; value != first + run.count; ++value) {
                    if (!std::isnan(*value)) {
                        means[run.target] += run.weight * *value;
                        coverage[run.target] += run.weight;
                    }
                }
            }
        }
        return piece.endRow;
    };
    for (int row = accumulate(kept_); row < window_.rows;)
        row = accumulate(pieceFrom(row));
    for (std::size_t cell = 0; cell < means.size(); ++cell)
        means[cell] = coverage[cell] > leastCoverage ? means[cell] / coverage[cell] : missing;
    return means;
}

} // namespace aerofuse
