#pragma once

#include "core/base/letters.h"

#include <string_view>

namespace aerofuse {

/// Returns whether `words` contains any of these lower-case parts, in any letter case.
bool mentions(std::string_view words, std::initializer_list<const char*> parts);

/// Returns whether a cell is empty, or holds a word that no text column means literally: NA, N/A, #N/A, NULL.
bool isMissingText(std::string_view cell);

/// As isMissingText, but also true for the words and dashes that stand for a missing number or date.
bool isMissingEntry(std::string_view cell);

// A spreadsheet takes a text such as "=A1" or "-north" in a CSV for a formula, unless an apostrophe comes first.

inline constexpr char textMark = '\'';

/// Returns whether a text must be written after an apostrophe. That includes one that has apostrophes before a formula
/// already, so that reading restores it.
bool needsTextMark(std::string_view words);
std::string_view withoutTextMark(std::string_view cell);

} // namespace aerofuse
