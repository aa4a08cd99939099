#include "core/families/shared/approximation.h"

#include "core/base/errors.h"
#include "core/base/text.h"

namespace aerofuse {

std::string approximationName(Approximation approximation) {
    if (approximation == Approximation::automatic)
        return "auto";
    return approximation == Approximation::exact ? "exact" : "vecchia";
}

Approximation approximationNamed(const std::string& name) {
    for (const Approximation each : {Approximation::automatic, Approximation::exact, Approximation::vecchia}) {
        if (approximationName(each) == name)
            return each;
    }
    throw InputError(text("There is no approximation '", name, "'. Choose 'auto', 'exact' or 'vecchia'."));
}

} // namespace aerofuse
