#pragma once

#include "core/data/stack.h"

#include <map>
#include <utility>
#include <vector>

namespace aerofuse {

/// How the cells in a window of a target lattice draw on a source lattice. A cell takes the source cell that contains
/// its centre, or, if it is coarser than the source, the area-weighted mean of the non-missing cells that it overlaps.
/// A cell's value depends on neither the window nor the target's extent. Safe to use from several threads.
class CellWeights {
public:
    /// Past `mostRuns` stored weights the rest are recomputed for each band, which bounds memory over a very fine
    /// source.
    CellWeights(Lattice source, Lattice target, const Window& window, std::size_t mostRuns = 1 << 20);

    /// One value per cell of the window, row by row; NaN where there is none. `stack` is on the source lattice, and
    /// is read in bounded windows.
    std::vector<double> sample(const Stack& stack, int band) const;

private:
    /// Neighbouring source cells of one row that have the same weight in a target cell.
    struct Run {
        int target; ///< Its index in the window.
        Cell first;
        int count;
        double weight; ///< Of each: the share of the target cell's ground that it makes up.
    };
    struct Block {
        Window window;
        std::vector<Run> runs;
    };
    /// The weights of the window's rows before `endRow`, by the block of the source that they draw on.
    struct Piece {
        std::map<std::pair<int, int>, Block> blocks;
        std::size_t runs = 0;
        int endRow = 0;

        void add(Run run);
    };

    bool isMuchFiner() const;
    Piece pieceFrom(int row) const;
    void addRow(int row, Piece& piece) const;
    void addCentre(int target, Point position, Piece& piece) const;
    void addOverlaps(int target, const std::vector<Point>& ring, Piece& piece) const;

    Lattice source_;
    Lattice target_;
    Window window_;
    std::size_t mostRuns_;
    bool centresOnly_;
    Piece kept_;
};

} // namespace aerofuse
