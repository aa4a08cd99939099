#pragma once

#include <string>

namespace aerofuse {

/// Whether Gaussian processes are computed exactly, or by Vecchia's approximation from nearby sites.
enum class Approximation {
    automatic, ///< Exactly, where that is quick.
    exact,
    vecchia
};

/// "auto", "exact" or "vecchia".
std::string approximationName(Approximation approximation);
/// Throws an InputError for an unknown name.
Approximation approximationNamed(const std::string& name);

} // namespace aerofuse
