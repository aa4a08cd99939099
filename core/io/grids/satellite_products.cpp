#include "core/io/grids/satellite_products.h"

#include "core/base/letters.h"
#include "core/base/text.h"

#include <algorithm>

namespace aerofuse {
namespace {

template <class... Codes>
constexpr std::uint32_t anyOf(Codes... codes) {
    return ((1U << static_cast<unsigned>(codes)) | ...);
}

enum class Taken { whenNamed, byDefault };

struct ProductVariable {
    const char* names; ///< Separated by spaces; a star stands for all.
    const char* flags;
    std::uint32_t high;
    std::uint32_t medium;           ///< Includes the codes of high quality.
    Taken taken = Taken::whenNamed; ///< Applies to the first of the names.
    unsigned shift = 0;
    unsigned mask = 0xFF;
    const char* flagsSay = ""; ///< What the flags' long_name must contain.
};

/// The first row that fits a variable applies.
constexpr std::array<ProductVariable, 14> productVariables{{
    // MAIAC. Bits 8 to 11: 0 is best, 3 and 4 lie next to cloud, and 11 is possibly cloudy.
    {"Optical_Depth_055 Optical_Depth_047 AOD_Uncertainty FineModeFraction", "AOD_QA", anyOf(0), anyOf(0, 3, 4, 11),
     Taken::byDefault, /*shift=*/8, /*mask=*/0xF},
    // MODIS and VIIRS Dark Target and Deep Blue, whose confidence rises from 0 to 3.
    {"AOD_550_Dark_Target_Deep_Blue_Combined", "AOD_550_Dark_Target_Deep_Blue_Combined_QA_Flag", anyOf(3), anyOf(2, 3),
     Taken::byDefault},
    {"Optical_Depth_Land_And_Ocean Image_Optical_Depth_Land_And_Ocean", "Land_Ocean_Quality_Flag", anyOf(3),
     anyOf(2, 3), Taken::byDefault},
    {"Deep_Blue_Aerosol_Optical_Depth_550_Land Deep_Blue_Aerosol_Optical_Depth_550_Land_Best_Estimate",
     "Deep_Blue_Aerosol_Optical_Depth_550_Land_QA_Flag", anyOf(3), anyOf(2, 3)},
    {"Aerosol_Optical_Thickness_550_Land_Ocean_Best_Estimate", "", 0, 0, Taken::byDefault}, // Screened by its makers.
    {"Aerosol_Optical_Thickness_550_Land Aerosol_Optical_Thickness_550_Land_Best_Estimate",
     "Aerosol_Optical_Thickness_QA_Flag_Land", anyOf(3), anyOf(2, 3)},
    {"Aerosol_Optical_Thickness_550_Ocean", "Aerosol_Optical_Thickness_QA_Flag_Ocean", anyOf(3), anyOf(2, 3)},
    // NOAA's VIIRS. A file's own description says which way its codes run.
    {"AOD550 AOD_channel", "QCAll", anyOf(3), anyOf(2, 3), Taken::byDefault, /*shift=*/0, /*mask=*/0xFF, "3: high"},
    {"AOD550 AOD_channel", "QCAll", anyOf(0), anyOf(0, 1), Taken::byDefault},
    // GOES ABI.
    {"AOD", "DQF", anyOf(0), anyOf(0, 1), Taken::byDefault},
    // MODIS land surface temperature. Bits 0 and 1: 0 is good, and 1 of other quality.
    {"LST_Day_1km", "QC_Day", anyOf(0), anyOf(0, 1), Taken::whenNamed, /*shift=*/0, /*mask=*/3},
    {"LST_Night_1km", "QC_Night", anyOf(0), anyOf(0, 1), Taken::whenNamed, /*shift=*/0, /*mask=*/3},
    // ABI's other products agree only that 0 is good.
    {"DQF", "", 0, 0},
    {"*", "DQF", anyOf(0), anyOf(0)},
}};

} // namespace

void QualityFilter::apply(const std::vector<double>& stored, std::vector<double>& values, QualityTally& tally) const {
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        if (std::isnan(values[cell]))
            continue;
        const unsigned code =
            stored[cell] >= 0 && stored[cell] < 65536 ? (static_cast<unsigned>(stored[cell]) >> shift) & mask : 32;
        const bool kept = code < 32 && ((codes >> code) & 1U) != 0;
        ++(kept ? tally.kept : tally.rejected);
        values[cell] = kept ? values[cell] : missing;
    }
}

std::optional<QualityFilter> qualityFilter(const std::string& variable, Quality quality,
                                           std::vector<std::string>& notes, const FlagFinder& findFlags) {
    if (quality == Quality::all)
        return std::nullopt;
    for (const ProductVariable& known : productVariables) {
        if (!isListed(variable, known.names) && !isListed("*", known.names))
            continue;
        if (*known.flags == '\0')
            return std::nullopt;
        const std::optional<std::string> title = findFlags(known.flags);
        if (title && lowerCase(*title).find(known.flagsSay) != std::string::npos) {
            notes.push_back(text("Quality is judged by '", known.flags, "'."));
            return QualityFilter{known.shift, known.mask, quality == Quality::high ? known.high : known.medium};
        }
    }
    notes.push_back(text("No quality flag is known for '", variable, "', so every value is kept."));
    return std::nullopt;
}

std::optional<std::string> usualProductVariable(const std::vector<std::string>& variables) {
    for (const ProductVariable& known : productVariables) {
        const std::string_view names = known.names;
        const std::string name(names.substr(0, names.find(' ')));
        // A model's output may hold an AOD among much else, so a short name counts only beside its flags.
        const bool distinctive = name.find('_') != std::string::npos || containsName(variables, known.flags);
        if (known.taken == Taken::byDefault && distinctive && containsName(variables, name))
            return name;
    }
    return std::nullopt;
}

} // namespace aerofuse
