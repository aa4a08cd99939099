#pragma once

#include "core/validation/validation.h"

namespace aerofuse {

/// Held-out error as a function of the distance to the nearest training site. Held-out sites keep their close
/// neighbours and most cells of a map have none, so the map's error is this function's mean over the cells' distances,
/// after Milà et al. (2022).
class ErrorByDistance {
public:
    /// Takes its first model's errors. It must have `heldOutKm`.
    void add(const Validation& validation);

    /// NaN without any held-out site.
    double rmseAt(const std::vector<double>& distancesKm) const;

    struct Sums {
        double sites = 0;
        double distances = 0;
        double rows = 0;
        double squares = 0;

        double distance() const { return distances / sites; }
        double meanSquare() const { return squares / rows; }
        void add(const Sums& more);
    };

private:
    /// Groups of sites by distance, whose errors do not fall as it grows.
    std::vector<Sums> curve() const;

    std::vector<Sums> sites_;
};

/// By site of `rows`, which are the rows `scored` of the table that `folds` divides: the chord to the nearest site that
/// trains while it is held out. NaN for a site that never is.
std::vector<double> heldOutDistancesKm(const Table& all, const Folds& folds, const Table& rows,
                                       const std::vector<int>& scored);

} // namespace aerofuse
