#include "core/geometry/extent.h"

#include "core/base/numbers.h"

namespace aerofuse {

double extentKm(const std::vector<Place>& places) {
    const double share = 1.0 / sizeOf(places);
    Place centre;
    for (const Place& place : places)
        centre = {centre.x + share * place.x, centre.y + share * place.y, centre.z + share * place.z};
    double meanSquare = 0;
    for (const Place& place : places)
        meanSquare += share * square(chordKm(place, centre));
    return 2 * std::sqrt(meanSquare);
}

} // namespace aerofuse
