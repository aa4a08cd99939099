#pragma once

#include "core/base/letters.h"

namespace aerofuse {

/// Returns whether `words` contains any of these lower-case parts, in any letter case.
bool mentions(std::string_view words, std::initializer_list<const char*> parts);

/// Empty, or a word that no text column means literally: NA, N/A, #N/A, NULL.
bool isMissingText(std::string_view cell);

/// Also the words and dashes that stand for a missing number or date.
bool isMissingEntry(std::string_view cell);

} // namespace aerofuse
