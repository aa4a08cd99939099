#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aerofuse {

inline constexpr const char* microgramsPerCubicMetre = "µg/m³";

/// A `mixingRatio` is by volume (ppb, mol/mol), and a `massRatio` by mass (kg/kg).
enum class Quantity { unknown, massConcentration, mixingRatio, massRatio, temperature, dimensionless };

Quantity quantityOf(std::string_view unit);

/// One spelling for each known unit: "kg m**-3" gives "kg/m³", and "ppmV" gives "ppm". Others are only trimmed.
std::string normalUnit(std::string_view unit);

/// Whether two spellings mean one unit. Unknown units match whatever their case, spaces and exponent marks.
bool sameUnit(std::string_view first, std::string_view second);

/// What turns a gas's mixing ratio into a mass concentration, at 1 atm.
struct Gas {
    double gramsPerMole = 0;
    double celsius = 25; ///< The reference temperature: 25 in the United States and India, 20 in Europe.
};

struct UnitConversion {
    double factor = 1;
    double shift = 0;

    double operator()(double value) const { return value * factor + shift; }
};

/// The result is empty where the units differ and either is unknown, or they measure different things. Conversions
/// among mass concentrations, mixing ratios and mass ratios need the `gas`.
std::optional<UnitConversion> unitConversion(std::string_view from, std::string_view to,
                                             std::optional<Gas> gas = std::nullopt);

} // namespace aerofuse
