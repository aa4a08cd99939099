#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Taking text apart, whatever the locale.
namespace aerofuse {

constexpr bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

constexpr bool isAsciiLetter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

constexpr char lowerCase(char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

constexpr bool startsWith(std::string_view words, std::string_view start) {
    return words.substr(0, start.size()) == start;
}

constexpr bool endsWith(std::string_view words, std::string_view end) {
    return words.size() >= end.size() && words.substr(words.size() - end.size()) == end;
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

/// Removes up to `most` digits, at most nine, from the front. Empty where there is none.
std::optional<int> takeDigits(std::string_view& rest, std::size_t most);

} // namespace aerofuse
