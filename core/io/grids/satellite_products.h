#pragma once

#include "core/io/grids/grid_file.h"

#include <cstdint>

namespace aerofuse {

/// Keeps the values whose flag holds one of some codes.
struct QualityFilter {
    unsigned shift;
    unsigned mask;
    std::uint32_t codes; ///< Bit n is set if the code n is kept.

    void apply(const std::vector<double>& stored, std::vector<double>& values, QualityTally& tally) const;
};

/// Gives the long name of a file's flags. Empty unless it has them, in the variable's shape.
using FlagFinder = std::function<std::optional<std::string>(const std::string& name)>;

/// Returns the filter for a variable's flags, which are the last that `findFlags` was asked for. Returns nothing for
/// Quality::all, and where the file has no known flags.
std::optional<QualityFilter> qualityFilter(const std::string& variable, Quality quality,
                                           std::vector<std::string>& notes, const FlagFinder& findFlags);

/// The aerosol optical depth at 550 nm of a known product.
std::optional<std::string> usualProductVariable(const std::vector<std::string>& variables);

} // namespace aerofuse
