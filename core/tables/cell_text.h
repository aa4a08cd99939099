#pragma once

#include <string>
#include <string_view>

namespace aerofuse {

constexpr bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

constexpr bool isAsciiLetter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

constexpr bool startsWith(std::string_view words, std::string_view start) {
    return words.substr(0, start.size()) == start;
}

/// Removes `start` from the front of `words`, if it is there.
constexpr bool skipPrefix(std::string_view& words, std::string_view start) {
    const bool found = startsWith(words, start);
    if (found)
        words.remove_prefix(start.size());
    return found;
}

/// Without surrounding spaces, control characters, no-break spaces and zero-width marks.
std::string_view trimmed(std::string_view cell);

std::string lowerCase(std::string_view words);

/// Whether `word` is an entry of a space-separated list.
bool isListed(std::string_view word, std::string_view list);

/// Empty, or a word that no text column means literally: NA, N/A, #N/A, NULL.
bool isMissingText(std::string_view cell);

/// Also the words and dashes that stand for a missing number or date.
bool isMissingEntry(std::string_view cell);

} // namespace aerofuse
