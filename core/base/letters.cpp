#include "core/base/letters.h"

#include <array>

namespace aerofuse {
namespace {

constexpr std::array<std::string_view, 4> wideSpaces{"\u00A0", "\u202F", "\u200B", "\uFEFF"};

bool isPlainVisible(char letter) {
    return static_cast<unsigned char>(letter) > ' ' && static_cast<unsigned char>(letter) < 0x80;
}

/// The length of the space at one end of a cell that is not empty, or 0.
std::size_t spaceLength(std::string_view cell, bool atFront) {
    if (static_cast<unsigned char>(atFront ? cell.front() : cell.back()) <= ' ')
        return 1;
    for (const std::string_view space : wideSpaces) {
        if (cell.size() >= space.size() && cell.substr(atFront ? 0 : cell.size() - space.size(), space.size()) == space)
            return space.size();
    }
    return 0;
}

} // namespace

std::string_view trimmed(std::string_view cell) {
    while (!cell.empty() && !isPlainVisible(cell.front()) && spaceLength(cell, true) > 0)
        cell.remove_prefix(spaceLength(cell, true));
    while (!cell.empty() && !isPlainVisible(cell.back()) && spaceLength(cell, false) > 0)
        cell.remove_suffix(spaceLength(cell, false));
    return cell;
}

std::string lowerCase(std::string_view words) {
    std::string lower(words);
    for (char& letter : lower)
        letter = lowerCase(letter);
    return lower;
}

bool isListed(std::string_view word, std::string_view list) {
    while (!list.empty()) {
        const std::string_view entry = list.substr(0, list.find(' '));
        if (entry == word)
            return true;
        list.remove_prefix(entry.size());
        skipPrefix(list, " ");
    }
    return false;
}

std::optional<int> takeDigits(std::string_view& rest, std::size_t most) {
    int number = 0;
    std::size_t length = 0;
    for (; length < most && length < rest.size() && isDigit(rest[length]); ++length)
        number = 10 * number + (rest[length] - '0');
    rest.remove_prefix(length);
    return length > 0 ? std::optional(number) : std::nullopt;
}

} // namespace aerofuse
