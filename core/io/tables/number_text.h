#pragma once

#include <optional>
#include <string_view>

namespace aerofuse {

/// What settles a number such as 1,234 or 1.234. With `either`, a lone mark is the decimal one.
enum class DecimalMark { either, point, comma };

/// A finite number with a decimal point or comma, an optional exponent, and optional groups of three digits.
std::optional<double> parseNumber(std::string_view cell, DecimalMark mark);

/// The decimal mark that a number proves: the comma for 1,5 and 1.234,5; `either` for 15 and 1,234.
DecimalMark decimalMarkShownBy(std::string_view number);

/// Also reads degrees with a hemisphere or with minutes and seconds: 86.8 W, 33°33'11"N.
std::optional<double> parseCoordinate(std::string_view cell, DecimalMark mark);

/// Digits that would change as a number: 007, or more of them than a double holds.
bool looksLikeCode(std::string_view cell);

/// -999, -9999 and the like, and the huge fill values of grid formats.
bool isMissingCode(double number);
/// Also the codes that a concentration cannot be but an elevation or a longitude can: -99, -99.9, 9999, 99999.
bool isMissingConcentration(double number);

} // namespace aerofuse
