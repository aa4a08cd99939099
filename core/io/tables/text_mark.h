#pragma once

#include <string_view>

/// A spreadsheet takes a text such as "=A1" or "-north" in a CSV for a formula, unless an apostrophe comes first.
namespace aerofuse {

inline constexpr char textMark = '\'';

/// Also true where the text itself starts with apostrophes before a formula, so that reading restores it.
bool needsTextMark(std::string_view words);
std::string_view withoutTextMark(std::string_view cell);

} // namespace aerofuse
