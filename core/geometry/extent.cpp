#include "core/geometry/extent.h"

#include "core/base/numbers.h"
#include "core/geometry/vectors.h"

namespace aerofuse {

double extentKm(const std::vector<Place>& places) {
    const double share = 1.0 / sizeOf(places);
    Place centre;
    for (const Place& place : places)
        centre = centre + share * place;
    double meanSquare = 0;
    for (const Place& place : places)
        meanSquare += share * square(chordKm(place, centre));
    return 2 * std::sqrt(meanSquare);
}

} // namespace aerofuse
