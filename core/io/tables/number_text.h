#pragma once

#include <optional>
#include <string_view>

namespace aerofuse {

/// The decimal mark decides how a number such as 1,234 or 1.234 is read. With `either`, a lone mark is the decimal one.
enum class DecimalMark { either, point, comma };

/// Reads a finite number with a decimal point or comma, an optional exponent, and optional groups of three digits.
std::optional<double> parseNumber(std::string_view cell, DecimalMark mark);

/// Returns the decimal mark that a number proves: the comma for 1,5 and 1.234,5; `either` for 15 and 1,234.
DecimalMark decimalMarkShownBy(std::string_view number);

/// As parseNumber, but also reads degrees with a hemisphere or with minutes and seconds: 86.8 W, 33°33'11"N.
std::optional<double> parseCoordinate(std::string_view cell, DecimalMark mark);

/// Returns whether digits would change if they were read as a number, as 007 does, or more than a double holds.
bool looksLikeCode(std::string_view cell);

/// Returns whether a number stands for a missing one: -999, -9999 and the like, or a grid format's huge fill value.
bool isMissingCode(double number);
/// As isMissingCode, but also true for codes that could be a real elevation or longitude: -99, -99.9, 9999, 99999.
bool isMissingConcentration(double number);

} // namespace aerofuse
