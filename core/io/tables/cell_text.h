#pragma once

#include "core/base/letters.h"

#include <string_view>

namespace aerofuse {

/// Returns whether `words` contains any of these lower-case parts, in any letter case.
bool mentions(std::string_view words, std::initializer_list<const char*> parts);

/// Empty, or a word that no text column means literally: NA, N/A, #N/A, NULL.
bool isMissingText(std::string_view cell);

/// Also the words and dashes that stand for a missing number or date.
bool isMissingEntry(std::string_view cell);

// A spreadsheet takes a text such as "=A1" or "-north" in a CSV for a formula, unless an apostrophe comes first.

inline constexpr char textMark = '\'';

/// Also true where the text itself starts with apostrophes before a formula, so that reading restores it.
bool needsTextMark(std::string_view words);
std::string_view withoutTextMark(std::string_view cell);

} // namespace aerofuse
