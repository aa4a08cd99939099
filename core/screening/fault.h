#pragma once

#include <cstdint>

namespace aerofuse {

enum class Fault : std::uint8_t {
    none,
    code,       ///< A number that stands for "no reading", such as 999.
    tooHigh,    ///< Many times its expectation: a wrong unit, or a broken instrument.
    tooLow,     ///< A small fraction of its expectation, or far below zero.
    stuck,      ///< The same value while the neighbours change.
    offset,     ///< A steady distance from the neighbours, which the site does not have at other times.
    drift,      ///< A distance from the neighbours that grows steadily.
    mislocated, ///< The site follows distant monitors, and not its neighbours.
    erratic     ///< The site follows nothing, although its neighbours follow each other.
};

/// As the `flag` column has it: "code", "too high". Empty for none.
const char* faultName(Fault fault);

} // namespace aerofuse
