#pragma once

#include "core/io/grids/field.h"

#include <utility>

namespace aerofuse {

/// Evenly spaced cells along one axis.
struct RegularAxis {
    double first = 0; ///< The first cell's centre.
    double step = 0;
};

/// Fits even spacing to the centres. Returns nothing where there are fewer than two centres, or one is off by a
/// twentieth of a cell. The outer two may be off by a quarter, as those of half cells at the poles are.
std::optional<RegularAxis> regularAxis(const std::vector<double>& centres);

/// The cell of `base` that is the first of `other`. The result is empty unless their cells coincide.
std::optional<Cell> offsetOn(const Lattice& base, const Lattice& other);

/// The smallest lattice that holds all the granules. Throws an InputError if their cells do not coincide.
Lattice mosaicOf(const std::vector<Granule>& granules);

/// The same cells, with longitudes from -180 to 180 where that keeps them in one piece.
Lattice withUsualLongitudes(Lattice lattice);

/// A part of `source` that holds all that `target` draws on.
Lattice partUnder(const Lattice& source, const Lattice& target);

} // namespace aerofuse
